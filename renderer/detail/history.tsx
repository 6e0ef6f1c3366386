import './history.css';
import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import type { HistoryEntry } from '../../electron/contract/history.ts';
import type { ItemDetails } from '../../electron/contract/operations.ts';
import { request } from '../bridge.ts';
import { formatDateTime, plain } from '../format.ts';
import { revision } from '../state/from-main.ts';
import { createStore, useLoaded, useStore } from '../state/store.ts';

const SHOWN_ENTRIES = 500;
const ACTION_LABELS: Record<string, string> = {
  found: 'Found in the library’s folder',
  noted: 'Note changed',
  edited: 'Edited outside Intray',
  tagged: 'Tags changed',
  reprocessed: 'Read again',
  repaired: 'File put back',
  removed: 'Moved to the trash',
};

/** It stays open from one item to the next. */
const isOpen = createStore(false);

export function History({ details }: { details: ItemDetails }): ReactNode {
  const open = useStore(isOpen);
  return (
    <details className="history" open={open} onToggle={(event) => isOpen.set(event.currentTarget.open)}>
      <summary>
        <ChevronRight size={14} />
        History
      </summary>
      {open && <Entries details={details} />}
    </details>
  );
}

function Entries({ details }: { details: ItemDetails }): ReactNode {
  const { id } = details.item;
  const { value, error } = useLoaded(`${id} ${useStore(revision)}`, () => request('history', id));
  if (!value?.length) return <p>{error ?? (value ? 'No change has been recorded.' : 'Loading…')}</p>;
  const rows = value.map((entry, position) => ({ ...entry, position })).slice(-SHOWN_ENTRIES);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it.
    <section tabIndex={0} aria-label="Changes, newest first">
      <table>
        <thead>
          <tr>
            <th>When</th>
            <th>What</th>
            <th>Who</th>
          </tr>
        </thead>
        <tbody>
          {rows.reverse().map((entry) => (
            <tr key={entry.position}>
              <td>{formatDateTime(entry.at)}</td>
              <td>{describe(entry, details)}</td>
              <td>{plain(entry.actor).replace(/@(?=[^@]*$)/, ' on ')}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {value.length > rows.length && <p>For earlier changes, run “intray history {id}”.</p>}
    </section>
  );
}

function describe({ action, id }: HistoryEntry, { item, parent }: ItemDetails): string {
  const label = ACTION_LABELS[action] ?? action.charAt(0).toUpperCase() + action.slice(1);
  if (id === item.id) return label;
  return `${label} (${id === parent?.id ? `its ${parent.kind}` : 'what it came in'})`;
}

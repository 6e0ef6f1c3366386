import './activity.css';
import { ChevronDown, ChevronUp, X } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useState } from 'react';
import type { ActivityEntry, ActivitySnapshot } from '../../electron/contract/activity.ts';
import { tell } from '../bridge.ts';
import { Button } from '../components/button.tsx';
import { formatNumber, plain } from '../format.ts';
import { activity } from '../state/from-main.ts';
import { select } from '../state/selection.ts';
import { useStore } from '../state/store.ts';
import { JobProgress } from './job-progress.tsx';
import { LOOKS, summarise } from './outcomes.ts';

export function ActivityPanel(): ReactNode {
  const snapshot = useStore(activity);
  return snapshot && snapshot.jobs.length + snapshot.entries.length > 0 && <Panel {...snapshot} />;
}

/** One line while all is well. A new failure opens the whole list, and a new caution shows by itself. */
function Panel({ jobs, entries, counts }: ActivitySnapshot): ReactNode {
  const [choice, setChoice] = useState({ isOpen: false, seenUpTo: 0 });
  const unseen = entries.filter(({ id }) => id > choice.seenUpTo);
  const isOpen = choice.isOpen || unseen.some(({ outcome }) => outcome === 'failed');
  const listed = isOpen ? entries : unseen.filter(({ isCaution }) => isCaution);
  const canFold = isOpen || (listed.length > 0 && listed.length === entries.length);
  const unlisted = Object.values(counts).reduce((sum, count) => sum + count) - entries.length;
  const [summary, latest] = [summarise(counts), listed.length === 0 ? describeLatest(entries) : ''];

  return (
    <section className="activity" aria-label="Activity">
      <header>
        <h2>Activity</h2>
        <span className="clipped" title={`${summary}${latest}`}>
          <span role="status">{summary}</span>
          {latest}
        </span>
        {counts.failed > 1 && entries.some(({ canRetry }) => canRetry) && (
          <Button label="Retry all" look="quiet" onClick={() => tell('retry', null)} />
        )}
        <Button
          label={canFold ? 'Hide results' : 'Show results'}
          icon={canFold ? ChevronDown : ChevronUp}
          look="icon"
          onClick={() => setChoice({ isOpen: !canFold, seenUpTo: Math.max(0, ...entries.map(({ id }) => id)) })}
        />
        <Button label="Clear results" icon={X} look="icon" onClick={() => tell('clear-activity')} />
      </header>
      {jobs.length + listed.length > 0 && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and is the one tab stop for all its entries.
        <ul tabIndex={0} aria-label="Jobs and results. The arrow keys move through them" onKeyDown={moveFocus}>
          {jobs.map((job) => (
            <JobProgress key={job.id} job={job} />
          ))}
          {listed.map((entry) => (
            <Entry key={entry.id} entry={entry} isOnlyFailure={counts.failed === 1} />
          ))}
          {isOpen && unlisted > 0 && <li className="faint">and {formatNumber(unlisted)} earlier</li>}
        </ul>
      )}
    </section>
  );
}

/** What the counts alone would not tell: which input it was, or what a job did. */
function describeLatest([latest, ...others]: ActivityEntry[]): string {
  if (latest?.outcome === 'done') return ` · ${plain(latest.detail ?? latest.title)}`;
  return latest && others.length === 0 ? ` · ${plain(latest.title)}` : '';
}

function moveFocus(event: KeyboardEvent): void {
  const buttons = [...event.currentTarget.querySelectorAll('button')];
  const index = buttons.indexOf(event.target as HTMLButtonElement);
  const targets: Record<string, number> = {
    ArrowDown: index + 1,
    ArrowUp: index - 1,
    Home: 0,
    End: buttons.length - 1,
  };
  const next = buttons[targets[event.key] ?? -1];
  if (!next) return;
  event.preventDefault();
  next.focus();
}

function Entry({ entry, isOnlyFailure }: { entry: ActivityEntry; isOnlyFailure: boolean }): ReactNode {
  const { id, outcome, detail, itemId, canRetry } = entry;
  const { label, icon: Icon } = LOOKS[outcome];
  const title = plain(entry.title);
  return (
    <li className="entry" data-outcome={outcome}>
      <Icon size={15} />
      {itemId ? (
        <button
          type="button"
          className="entry-title clipped"
          title={title}
          tabIndex={-1}
          onClick={() => select([itemId])}
        >
          {title}
        </button>
      ) : (
        <span className="entry-title clipped" title={title}>
          {title}
        </span>
      )}
      <span className="entry-outcome">{label}</span>
      {canRetry && <Button label="Retry" tabIndex={isOnlyFailure ? 0 : -1} onClick={() => tell('retry', id)} />}
      {detail && <p>{plain(detail)}</p>}
    </li>
  );
}

import './activity.css';
import { ChevronDown, ChevronUp, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { ActivityEntry } from '../../electron/contract/activity.ts';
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
  // Folded lasts until the next failure.
  const [foldedAtFailures, setFoldedAtFailures] = useState(-1);
  if (!snapshot) return null;
  const { jobs, entries, counts } = snapshot;
  if (jobs.length + entries.length === 0) return null;

  const isFolded = foldedAtFailures >= counts.failed;
  const summary = summarise(counts);
  const unlisted = Object.values(counts).reduce((sum, count) => sum + count) - entries.length;

  return (
    <section className="activity" aria-label="Activity">
      <header>
        <h2>Activity</h2>
        <span role="status" className="clipped" title={summary}>
          {summary}
        </span>
        {counts.failed > 1 && entries.some(({ canRetry }) => canRetry) && (
          <Button label="Retry all" look="quiet" onClick={() => tell('retry', null)} />
        )}
        <Button
          label={isFolded ? 'Show results' : 'Hide results'}
          icon={isFolded ? ChevronUp : ChevronDown}
          look="icon"
          onClick={() => setFoldedAtFailures(isFolded ? -1 : counts.failed)}
        />
        <Button label="Clear results" icon={X} look="icon" onClick={() => tell('clear-activity')} />
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it. */}
      <ul tabIndex={0}>
        {jobs.map((job) => (
          <JobProgress key={job.id} job={job} />
        ))}
        {!isFolded && entries.map((entry) => <Entry key={entry.id} entry={entry} />)}
        {!isFolded && unlisted > 0 && <li className="faint">and {formatNumber(unlisted)} earlier</li>}
      </ul>
    </section>
  );
}

function Entry({ entry }: { entry: ActivityEntry }): ReactNode {
  const { id, outcome, detail, itemId, canRetry } = entry;
  const { label, icon: Icon } = LOOKS[outcome];
  const title = plain(entry.title);
  return (
    <li className="entry" data-outcome={outcome}>
      <Icon size={15} />
      {itemId ? (
        <button type="button" className="entry-title clipped" title={title} onClick={() => select([itemId])}>
          {title}
        </button>
      ) : (
        <span className="entry-title clipped" title={title}>
          {title}
        </span>
      )}
      <span className="entry-outcome">{label}</span>
      {canRetry && <Button label="Retry" onClick={() => tell('retry', id)} />}
      {detail && <p>{plain(detail)}</p>}
    </li>
  );
}

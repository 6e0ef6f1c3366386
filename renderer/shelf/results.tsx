import '../activity/activity.css';
import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ActivityEntry } from '../../electron/contract/activity.ts';
import { JobProgress } from '../activity/job-progress.tsx';
import { LOOKS, summarise } from '../activity/outcomes.ts';
import { tell } from '../bridge.ts';
import { plain } from '../format.ts';
import { activity } from '../state/from-main.ts';
import { notices } from '../state/notices.ts';
import { useStore } from '../state/store.ts';

/** What became of the latest drop, and anything that stands in the way of the next. */
export function Results({ trouble }: { trouble: string | undefined }): ReactNode {
  const snapshot = useStore(activity);
  const remarks = [...(trouble ? [trouble] : []), ...useStore(notices).map(({ text }) => text)];
  const { jobs = [], entries = [] } = snapshot ?? {};
  return (
    <section className="activity" aria-label="Latest drop">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it. */}
      <ul tabIndex={0} aria-live="polite" aria-busy={jobs.length > 0}>
        {remarks.map((text) => (
          <li key={text} className="remark">
            <CircleAlert size={15} />
            <p>{text}</p>
          </li>
        ))}
        {jobs.map((job) => (
          <JobProgress key={job.id} job={job} />
        ))}
        {snapshot && entries.length > 1 && <li className="faint">{summarise(snapshot.counts)}</li>}
        {entries.map((entry) => (
          <Result key={entry.id} entry={entry} />
        ))}
        {remarks.length + jobs.length + entries.length === 0 && (
          <li className="faint">Drag mail or files onto a folder. The originals stay where they are.</li>
        )}
      </ul>
    </section>
  );
}

function Result({ entry }: { entry: ActivityEntry }): ReactNode {
  const { outcome, detail, itemId } = entry;
  const Icon = LOOKS[outcome].icon;
  const title = plain(entry.title);
  return (
    <li className="entry" data-outcome={outcome}>
      <Icon size={15} />
      <strong className="entry-outcome">{headline(entry)}</strong>
      <button
        type="button"
        className="entry-title clipped"
        title={`Show ${title} in Intray`}
        onClick={() => tell('show-window', itemId ?? null)}
      >
        {title}
      </button>
      {detail && <p>{plain(detail)}</p>}
    </li>
  );
}

function headline({ outcome, filedIn }: ActivityEntry): string {
  if (filedIn === undefined) return LOOKS[outcome].label;
  const verb = outcome === 'duplicate' ? 'Already stored' : 'Stored';
  return filedIn === null ? `${verb}, not filed yet` : `${verb} in ${plain(filedIn)}`;
}

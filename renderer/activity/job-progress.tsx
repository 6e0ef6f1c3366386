import type { ReactNode } from 'react';
import { fractionDone, type RunningJob } from '../../electron/contract/activity.ts';
import type { Progress } from '../../electron/contract/progress.ts';
import { formatDuration } from '../../electron/contract/wording.ts';
import { tell } from '../bridge.ts';
import { Button } from '../components/button.tsx';
import { formatCount, formatNumber, formatSize, plain } from '../format.ts';

export function JobProgress({ job }: { job: RunningJob }): ReactNode {
  const { id, progress, perSecond, secondsLeft, inputsDone, inputsTotal, canCancel } = job;
  const title = plain(job.title);
  const isBatch = inputsDone > 0 || (inputsTotal ?? 0) > 1;
  const facts = [
    isBatch && describeAmount({ unit: 'files', done: inputsDone, total: inputsTotal }),
    // Small files flash past too fast to read.
    progress && (perSecond || !isBatch) && `${isBatch ? `${plain(progress.source)}: ` : ''}${describeAmount(progress)}`,
    perSecond && progress?.unit === 'bytes' && `${formatSize(perSecond)}/s`,
    secondsLeft !== null && `${formatDuration(secondsLeft)} left`,
  ];
  return (
    <li className="job">
      <strong className="clipped" title={title}>
        {title}
      </strong>
      {canCancel && <Button label="Cancel" onClick={() => tell('cancel-job', id)} />}
      <progress aria-label={title} value={fractionDone(job) ?? undefined} />
      <p>{facts.filter(Boolean).join(' · ') || 'Starting…'}</p>
    </li>
  );
}

function describeAmount({ unit, done, total }: Omit<Progress, 'source'>): string {
  if (unit === 'bytes') return (total === null ? [done] : [done, total]).map(formatSize).join(' of ');
  const whole = formatCount(total ?? done, unit.slice(0, -1));
  return total === null ? whole : `${formatNumber(done)} of ${whole}`;
}

import type { RunningJob } from '../../electron/contract/activity.ts';
import type { Progress } from '../../electron/contract/progress.ts';
import { formatDuration } from '../../electron/contract/wording.ts';
import { formatCount, formatNumber, formatSize, plain } from '../format.ts';

/** The line below a job's bar. */
export function describeJob({ progress, perSecond, secondsLeft, inputsDone, inputsTotal }: RunningJob): string {
  const isBatch = inputsDone > 0 || (inputsTotal ?? 0) > 1;
  // What follows the last byte, such as checking the catalogue, can take minutes in a large library.
  if (!isBatch && progress?.unit === 'bytes' && progress.done === progress.total) {
    return `${describeAmount(progress)} · Finishing…`;
  }
  if (progress?.unit === 'steps') return `${progress.source}: ${describeAmount(progress)}`;
  const facts = [
    isBatch && describeAmount({ unit: 'files', done: inputsDone, total: inputsTotal }),
    // Small files flash past too fast to read.
    progress && (perSecond || !isBatch) && `${isBatch ? `${plain(progress.source)}: ` : ''}${describeAmount(progress)}`,
    perSecond && progress?.unit === 'bytes' && `${formatSize(perSecond)}/s`,
    secondsLeft !== null && `${formatDuration(secondsLeft)} left`,
  ];
  return facts.filter(Boolean).join(' · ') || 'Working…';
}

function describeAmount({ unit, done, total }: Omit<Progress, 'source'>): string {
  if (unit === 'bytes') return (total === null ? [done] : [done, total]).map(formatSize).join(' of ');
  const whole = formatCount(total ?? done, unit.slice(0, -1));
  return total === null ? whole : `${formatNumber(done)} of ${whole}`;
}

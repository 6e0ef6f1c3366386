import type { ReactNode } from 'react';
import { fractionDone, type RunningJob } from '../../electron/contract/activity.ts';
import { tell } from '../bridge.ts';
import { Button } from '../components/button.tsx';
import { plain } from '../format.ts';
import { describeJob } from './describe-job.ts';

export function JobProgress({ job }: { job: RunningJob }): ReactNode {
  const { id, canCancel } = job;
  const title = plain(job.title);
  return (
    <li className="job">
      <strong className="clipped" title={title}>
        {title}
      </strong>
      {canCancel && <Button label="Cancel" onClick={() => tell('cancel-job', id)} />}
      <progress aria-label={title} value={fractionDone(job) ?? undefined} />
      <p>{describeJob(job)}</p>
    </li>
  );
}

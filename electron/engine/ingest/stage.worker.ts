import { parentPort } from 'node:worker_threads';
import { codeOf, messageOf } from '../system-errors.ts';
import { type StageJob, stage } from './stage.ts';
import type { StageReply } from './stage-pool.ts';

// One job at a time, so that the pool knows which one to blame if this thread dies.
let previous = Promise.resolve();

parentPort?.on('message', (job: StageJob) => {
  previous = previous.then(async () => {
    const reply: StageReply = await stage(job).then(
      (staged) => ({ staged }),
      (error) => ({ code: codeOf(error), message: messageOf(error) }),
    );
    parentPort?.postMessage(reply);
  });
});

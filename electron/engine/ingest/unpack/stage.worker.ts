import { parentPort } from 'node:worker_threads';
import { codeOf, IntrayError, messageOf } from '../../../contract/failure.ts';
import { log } from '../../log.ts';
import { collectDeadBuffers } from '../../v8-tuning.ts';
import { SMALL_FILE_BYTES } from '../sources/input.ts';
import { type StageJob, stage } from './stage.ts';
import type { StageReply } from './stage-pool.ts';

const readBuffer = Buffer.allocUnsafe(SMALL_FILE_BYTES);

// One job at a time, so that the pool knows which one to blame if this thread dies.
let previous = Promise.resolve();

parentPort?.on('message', (job: StageJob) => {
  previous = previous.then(async () => {
    const reply: StageReply = await stage(job, readBuffer).then(
      (staged) => ({ staged }),
      (error) => {
        log('staging failed', error);
        return { code: codeOf(error), message: messageOf(error), isExplained: error instanceof IntrayError };
      },
    );
    parentPort?.postMessage(reply);
    collectDeadBuffers();
  });
});

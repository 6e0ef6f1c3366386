import { codeOf } from '../contract/failure.ts';

const PAUSES_MS = [5, 10, 20, 40, 80, 160, 320, 640, 1280];

/** Windows reports a file that a virus scanner or indexer has open in any of these ways. */
const BRIEF_LOCK = /^(EBUSY|EPERM|EACCES)$/;

/** Runs a synchronous operation, trying again for a few seconds while it fails with a passing error. */
export function withRetries<T>(operation: () => T, passing: RegExp = BRIEF_LOCK): T {
  for (const pause of PAUSES_MS) {
    try {
      return operation();
    } catch (error) {
      if (!passing.test(codeOf(error))) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  return operation();
}

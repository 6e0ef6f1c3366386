import { setTimeout } from 'node:timers/promises';
import { codeOf } from '../contract/failure.ts';

const PAUSES_MS = [5, 10, 20, 40, 80, 160, 320, 640, 1280];

/** Windows reports a file that a virus scanner or indexer has open in any of these ways. */
const BRIEF_LOCK = /^(EBUSY|EPERM|EACCES)$/;

/** Runs a synchronous operation, trying again for a few seconds while it fails with a passing error. */
export function withRetries<T>(operation: () => T, passing: RegExp = BRIEF_LOCK): T {
  for (const milliseconds of PAUSES_MS) {
    try {
      return operation();
    } catch (error) {
      if (!passing.test(codeOf(error))) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
    }
  }
  return operation();
}

/** Waits, and ends early without an error when the signal is aborted. */
export function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  return setTimeout(milliseconds, undefined, { signal }).catch(() => {});
}

/** Lets a promise be awaited later, or never, without counting as an unhandled rejection meanwhile. */
export function awaitedLater<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}

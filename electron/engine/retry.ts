import { setTimeout } from 'node:timers/promises';
import { codeOf } from '../contract/failure.ts';

/** How long to wait for a file that another program has open. */
export const WAIT_MS = {
  none: 0,
  /** A viewer does not let go by itself, so only an indexer's or a scanner's short look is worth waiting for. */
  brief: 2_500,
  /** Only a virus scanner opens a file that was just written, and it may ask its cloud service before it lets go. */
  newFile: 30_000,
};

const LONGEST_PAUSE_MS = 500;

/** Windows reports a file that another program has open in any of these ways. */
export const MAY_BE_HELD = /^(EBUSY|EPERM|EACCES)$/;

/** Runs a synchronous operation, trying again for a while as long as it fails with a passing error. */
export function withRetries<T>(operation: () => T, passing: RegExp = MAY_BE_HELD, waitMs: number = WAIT_MS.brief): T {
  for (let waited = 0, next = 5; ; waited += next, next = Math.min(next * 2, LONGEST_PAUSE_MS)) {
    try {
      return operation();
    } catch (error) {
      // A refusal may be a matter of permissions, which no long wait changes.
      const limit = /^(EPERM|EACCES)$/.test(codeOf(error)) ? Math.min(waitMs, WAIT_MS.brief) : waitMs;
      if (!passing.test(codeOf(error)) || waited >= limit) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, next);
    }
  }
}

/** The same, for a file that another program may have open. */
export function whenFree<T>(operation: () => T, waitMs: number): T {
  return withRetries(operation, MAY_BE_HELD, waitMs);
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

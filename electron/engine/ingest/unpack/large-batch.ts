import { setFlagsFromString } from 'node:v8';

/** From this many messages on it pays to `tuneForLargeBatch`, which makes each later thread slower to start. */
export const LARGE_BATCH = 64;

/** Holds for every thread, until the process ends. */
export function tuneForLargeBatch(): void {
  // Otherwise each thread's heap may grow to four times what it uses before its garbage is collected.
  setFlagsFromString('--heap-growing-percent=50');
  // Node 20 has only one optimising compiler, which on two cores takes a quarter of the time of a batch of mail. Most
  // of that goes to code that is barely hot. Later versions have a cheaper compiler for such code.
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString('--interrupt-budget=1000000');
}

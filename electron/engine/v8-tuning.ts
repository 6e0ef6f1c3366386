// Every setting of V8 that Intray changes. A flag holds for every thread, until the process ends.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { ResourceLimits } from 'node:worker_threads';

const IS_NODE_20 = process.versions.v8.startsWith('11.3.');

/** A small young generation is collected often, which frees dead buffers before they add up. */
export const WORKER_LIMITS: ResourceLimits = { maxYoungGenerationSizeMb: 4 };
/** Base64 passes through strings. With less room for those, an attachment's buffers last until a full collection. */
export const UNPACKING_LIMITS: ResourceLimits = { maxYoungGenerationSizeMb: 12 };

/** From this many messages on it pays to `tuneForLargeBatch`, which makes each later thread slower to start. */
export const LARGE_BATCH = 64;

export function tuneForLargeBatch(): void {
  // Otherwise each thread's heap may grow to four times what it uses before its garbage is collected.
  setFlagsFromString('--heap-growing-percent=50');
  // Node 20 has only one optimising compiler, which on two cores takes a quarter of the time of a batch of mail. Most
  // of that goes to code that is barely hot. Later versions have a cheaper compiler for such code.
  if (IS_NODE_20) setFlagsFromString('--interrupt-budget=1000000');
}

let collect: (() => void) | undefined;

/** Of this thread, at once. It takes about 12 ms. */
function collectGarbage(): void {
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('gc') as () => void;
  }
  collect();
}

const DEAD_BUFFER_BYTES = 16 * 2 ** 20;
let leastBufferBytes = Number.POSITIVE_INFINITY;

/**
 * Call between jobs. A large message's buffers outlive the young generation, and V8 by itself lets 64 MB of such buffers
 * pile up in each thread. Small messages seldom cause a collection.
 */
export function collectDeadBuffers(): void {
  const bufferBytes = getHeapStatistics().external_memory;
  leastBufferBytes = Math.min(leastBufferBytes, bufferBytes);
  if (bufferBytes - leastBufferBytes < DEAD_BUFFER_BYTES) return;
  collectGarbage();
  // They are freed in the background, so the new level shows only later.
  leastBufferBytes = Number.POSITIVE_INFINITY;
}

const LONG_TEXT_CHARACTERS = 1_000_000;

/** The copies of a long text take up to 100 MB in a thread, and V8 by itself would keep them beside those of the next. */
export function collectAfterText(characters: number): void {
  // Not at once, since the caller and the message that brought the text still hold it.
  if (characters > LONG_TEXT_CHARACTERS) setImmediate(collectGarbage);
}

/** Call before Tesseract is compiled. */
export function tuneForScans(): void {
  if (!IS_NODE_20) return;
  // The instructions are finished, but behind a flag that the next V8 turned on.
  setFlagsFromString('--experimental-wasm-relaxed-simd');
  // Compiling each function once, and not first quickly and then well, saves up to 70 MB there in the same time.
  setFlagsFromString('--no-liftoff');
}

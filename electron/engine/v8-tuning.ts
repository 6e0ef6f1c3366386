// Every setting of V8 that Intray changes. A flag holds for every thread, until the process ends.
import { runInNewContext } from 'node:vm';
import type { ResourceLimits } from 'node:worker_threads';

/** Loaded when first needed, since `list` loads this file too. */
const v8 = (): typeof import('node:v8') => process.getBuiltinModule('node:v8');

const IS_NODE_20 = process.versions.v8.startsWith('11.3.');

/** A small young generation is collected often, which frees dead buffers before they add up. */
export const WORKER_LIMITS: ResourceLimits = { maxYoungGenerationSizeMb: 4 };
/** Base64 passes through strings. With less room for those, an attachment's buffers last until a full collection. */
export const UNPACKING_LIMITS: ResourceLimits = { maxYoungGenerationSizeMb: 12 };

/** From this many messages on it pays to `tuneForLargeBatch`, which makes each later thread slower to start. */
export const LARGE_BATCH = 64;

/** Otherwise each thread's heap may grow to four times what it uses before its garbage is collected. */
export function limitHeapGrowth(): void {
  v8().setFlagsFromString('--heap-growing-percent=50');
}

export function tuneForLargeBatch(): void {
  limitHeapGrowth();
  // Node 20 has only one optimising compiler, which on two cores takes a quarter of the time of a batch of mail. Most
  // of that goes to code that is barely hot. Later versions have a cheaper compiler for such code.
  if (IS_NODE_20) v8().setFlagsFromString('--interrupt-budget=1000000');
}

let collect: (() => void) | undefined;

/** Of this thread, at once. It takes about 12 ms. */
function collectGarbage(): void {
  if (!collect) {
    v8().setFlagsFromString('--expose-gc');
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
  const bufferBytes = v8().getHeapStatistics().external_memory;
  leastBufferBytes = Math.min(leastBufferBytes, bufferBytes);
  if (bufferBytes - leastBufferBytes < DEAD_BUFFER_BYTES) return;
  collectGarbage();
  // They are freed in the background, so the new level shows only later.
  leastBufferBytes = Number.POSITIVE_INFINITY;
}

const DEAD_CHARACTERS = 4_000_000;
let deadCharacters = 0;

/** Call when done with a text. The copies of a long one take up to 100 MB, which V8 would keep beside those of the next. */
export function collectDeadText(characters: number): void {
  if (deadCharacters >= DEAD_CHARACTERS) return; // A collection is on its way.
  deadCharacters += characters;
  if (deadCharacters < DEAD_CHARACTERS) return;
  // Not at once, since the callers still hold it.
  setImmediate(() => {
    deadCharacters = 0;
    collectGarbage();
  });
}

/** Call before Tesseract is compiled. */
export function tuneForScans(): void {
  if (!IS_NODE_20) return;
  // The instructions are finished, but behind a flag that the next V8 turned on.
  v8().setFlagsFromString('--experimental-wasm-relaxed-simd');
  // Compiling each function once, and not first quickly and then well, saves up to 70 MB there in the same time.
  v8().setFlagsFromString('--no-liftoff');
}

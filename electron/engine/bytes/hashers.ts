import { createHash } from 'node:crypto';
import { Worker } from 'node:worker_threads';
import { distPath } from '../locations.ts';

/** Works out a SHA-256. */
export interface Hasher {
  /** The bytes must stay as they are until it resolves. */
  update(bytes: Buffer): Promise<unknown>;
  digest(): Promise<string>;
  close(): Promise<unknown>;
}

export function hasherHere(): Hasher {
  const hash = createHash('sha256');
  return {
    update: async (bytes) => hash.update(bytes),
    digest: async () => hash.digest('hex'),
    close: async () => {},
  };
}

/** Hashing is the slowest step in storing a large file. Here it goes on beside the others. Give it shared memory. */
export function hasherOnThread(): Hasher {
  const worker = new Worker(distPath('hash.worker.cjs'));
  const waiting: { resolve(reply: string): void; reject(error: unknown): void }[] = [];
  let failure: unknown;
  worker.on('message', (reply) => waiting.shift()?.resolve(reply));
  worker.on('error', (error) => {
    failure = error;
    for (const { reject } of waiting.splice(0)) reject(error);
  });
  const ask = (bytes: Buffer | null): Promise<string> =>
    new Promise((resolve, reject) => {
      if (failure) throw failure;
      waiting.push({ resolve, reject });
      worker.postMessage(bytes);
    });
  return {
    update: ask,
    digest: () => ask(null),
    close: () => worker.terminate(),
  };
}

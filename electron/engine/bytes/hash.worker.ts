import { createHash } from 'node:crypto';
import { parentPort } from 'node:worker_threads';

const hash = createHash('sha256');

// Each message is answered: bytes with an empty text, and null with the digest.
parentPort?.on('message', (bytes: Uint8Array | null) => {
  if (bytes) hash.update(bytes);
  parentPort?.postMessage(bytes ? '' : hash.digest('hex'));
});

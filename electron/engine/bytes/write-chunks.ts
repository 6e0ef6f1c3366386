import { createHash } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import { awaitedLater } from '../retry.ts';
import { CHUNK_BYTES, type Chunks } from './content.ts';

const EARLY_FLUSH_BYTES = 64 * CHUNK_BYTES;

export interface Digest {
  size: number;
  sha256: string;
}

export interface WriteOptions {
  signal?: AbortSignal;
  onBytes?: (written: number) => void;
}

/**
 * Writes and hashes in one pass, with one write in flight. Flushing starts early so that the last flush, which is the
 * caller's, has little left to do.
 */
export async function writeChunks(handle: FileHandle, chunks: Chunks, options: WriteOptions = {}): Promise<Digest> {
  const hash = createHash('sha256');
  let filling = Buffer.allocUnsafe(CHUNK_BYTES);
  let draining = Buffer.allocUnsafe(CHUNK_BYTES);
  let filled = 0;
  let size = 0;
  let writing = Promise.resolve();
  let flushing = Promise.resolve();

  async function drain(): Promise<void> {
    await writing;
    options.signal?.throwIfAborted();
    writing = awaitedLater(writeAll(handle, filling.subarray(0, filled)));
    [filling, draining] = [draining, filling];
    size += filled;
    filled = 0;
    if (size > 0 && size % EARLY_FLUSH_BYTES === 0) flushing = awaitedLater(flushing.then(() => handle.datasync()));
    options.onBytes?.(size);
  }

  try {
    for await (const chunk of chunks) {
      hash.update(chunk);
      for (let offset = 0; offset < chunk.length; ) {
        const copied = chunk.copy(filling, filled, offset);
        offset += copied;
        filled += copied;
        if (filled === CHUNK_BYTES) await drain();
      }
    }
    await drain();
    await Promise.all([writing, flushing]);
  } finally {
    await Promise.allSettled([writing, flushing]);
  }
  return { size, sha256: hash.digest('hex') };
}

async function writeAll(handle: FileHandle, bytes: Buffer): Promise<void> {
  for (let offset = 0; offset < bytes.length; ) offset += (await handle.write(bytes, offset)).bytesWritten;
}

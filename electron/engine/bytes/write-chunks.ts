import type { FileHandle } from 'node:fs/promises';
import { awaitedLater } from '../retry.ts';
import { CHUNK_BYTES, type Chunks } from './content.ts';
import { hasherHere, hasherOnThread } from './hashers.ts';

const EARLY_FLUSH_BYTES = 64 * CHUNK_BYTES;
const WORTH_A_THREAD_BYTES = 64 * CHUNK_BYTES;
/** How many chunks may be under way while the next is filled. */
const UNDER_WAY = { small: 1, large: 7 };

/** Kept for the next large file, since the collector does not count shared memory and so lets it pile up. */
let spareShared: Buffer[] | undefined;

export interface Digest {
  size: number;
  sha256: string;
}

export interface WriteOptions {
  /** Only a hint. */
  expectedSize?: number | null;
  signal?: AbortSignal;
  onBytes?: (written: number) => void;
}

/**
 * Writes and hashes in one pass, while the next chunks are made. Flushing starts early so that the last flush, which is
 * the caller's, has little left to do.
 */
export async function writeChunks(handle: FileHandle, chunks: Chunks, options: WriteOptions = {}): Promise<Digest> {
  const isLarge = (options.expectedSize ?? 0) >= WORTH_A_THREAD_BYTES;
  const mostUnderWay = isLarge ? UNDER_WAY.large : UNDER_WAY.small;
  const shared = isLarge ? (spareShared ?? newSharedChunks(mostUnderWay + 1)) : undefined;
  if (shared) spareShared = undefined;
  const unused = [...(shared ?? [])];
  const newBuffer = (): Buffer => unused.pop() ?? Buffer.allocUnsafe(CHUNK_BYTES);
  const hasher = isLarge ? hasherOnThread() : hasherHere();
  /** Oldest first. Each gives its buffer back once that is written and hashed. */
  const underWay: Promise<Buffer>[] = [];
  let filling = newBuffer();
  let filled = 0;
  let size = 0;
  let writing = Promise.resolve();
  let flushing = Promise.resolve();

  function send(): void {
    options.signal?.throwIfAborted();
    const [buffer, bytes] = [filling, filling.subarray(0, filled)];
    writing = writing.then(() => handle.appendFile(bytes));
    underWay.push(awaitedLater(Promise.all([writing, hasher.update(bytes)]).then(() => buffer)));
    size += filled;
    filled = 0;
    if (size > 0 && size % EARLY_FLUSH_BYTES === 0) flushing = awaitedLater(flushing.then(() => handle.datasync()));
    options.onBytes?.(size);
  }

  try {
    for await (const chunk of chunks) {
      for (let offset = 0; offset < chunk.length; ) {
        const copied = chunk.copy(filling, filled, offset);
        offset += copied;
        filled += copied;
        if (filled < CHUNK_BYTES) continue;
        send();
        const oldest = underWay.length > mostUnderWay ? underWay.shift() : undefined;
        filling = (await oldest) ?? newBuffer();
      }
    }
    send();
    await Promise.all([...underWay, flushing]);
    return { size, sha256: await hasher.digest() };
  } finally {
    await Promise.allSettled([writing, flushing, hasher.close()]);
    spareShared ??= shared;
  }
}

/** The hashing thread can read these. */
function newSharedChunks(count: number): Buffer[] {
  return Array.from({ length: count }, () => Buffer.from(new SharedArrayBuffer(CHUNK_BYTES)));
}

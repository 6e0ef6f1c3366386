import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { CHUNK_BYTES } from '../../bytes/content.ts';
import { readError } from '../../system-errors.ts';
import { sourceChanged } from './input.ts';

export const SMALL_FILE_BYTES = 8 * CHUNK_BYTES;

/**
 * An ordinary file that the thread which unpacks it reads for itself. That spares each of thousands of messages a
 * copy between threads and several trips through the thread pool.
 */
export interface SmallFile {
  source: string;
  name: string;
  path: Uint8Array;
  /** When it was found. */
  size: number;
}

/** The result is a part of `into`, which must hold `SMALL_FILE_BYTES`. */
export function readSmallFile({ source, path }: SmallFile, into?: Buffer): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(Buffer.from(path), constants.O_RDONLY | constants.O_NONBLOCK);
    const before = fstatSync(descriptor);
    if (!before.isFile() || before.size > SMALL_FILE_BYTES) throw sourceChanged(source);
    const bytes = into?.subarray(0, before.size) ?? Buffer.allocUnsafe(before.size);
    for (let filled = 0, count = 0; filled < bytes.length; filled += count) {
      count = readSync(descriptor, bytes, filled, bytes.length - filled, filled);
      if (count === 0) throw sourceChanged(source);
    }
    const after = fstatSync(descriptor);
    if (after.size !== before.size || after.mtimeMs !== before.mtimeMs) throw sourceChanged(source);
    return bytes;
  } catch (error) {
    throw readError(error, source);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

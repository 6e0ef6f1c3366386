import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { IntrayError } from '../../../contract/failure.ts';
import type { Chunks, Content } from '../../bytes/content.ts';
import { CHUNK_BYTES } from '../../bytes/content.ts';
import { readError } from '../../system-errors.ts';

export const SMALL_FILE_BYTES = 8 * CHUNK_BYTES;

/**
 * An ordinary file that the thread which unpacks it can read for itself. That spares each of thousands of messages a
 * copy between threads and several trips through the thread pool.
 */
export interface SmallFile {
  source: string;
  name: string;
  path: Uint8Array;
  /** When it was found. */
  size: number;
  /** Whether it may be on a share, where each read is a round trip. */
  mayBeRemote: boolean;
  /** Present if it has been read already, by `fetchEarly`. */
  bytes?: ArrayBuffer;
}

/** Something to store. Making one opens nothing. */
export interface Input {
  /** How results refer to it: the path as given, or the name of a stream. */
  source: string;
  name: string;
  /** Where it lay within the folder that was given, with `/`. */
  sourcePath?: string;
  /** The folders that lead to it, for keeping a given folder's tree. */
  folders?: string[];
  modifiedAt?: Date;
  /** Present for an ordinary file that was small when it was found. */
  smallFile?: SmallFile;
  /** Rejects with an `IntrayError` that explains why it cannot be read. */
  open(): Promise<OpenInput>;
}

export type OpenInput = {
  /** Rejects if the source changed since it was opened. */
  confirmUnchanged?(): Promise<void>;
  close(): Promise<void>;
} & (
  | {
      content: Content;
      /** The data key and IV that the S3 encryption client keeps beside an object. */
      wrappedKey?: { key: Buffer; iv: Buffer };
    }
  | { chunks: Chunks; size: number | null }
);

/** Bytes that have no path, such as standard input or a dragged message. Their size is only a hint for progress. */
export function streamInput(stream: { name: string; source?: string; size?: number; chunks: Chunks }): Input {
  const { name, source = name, size = null } = stream;

  async function* chunks(): Chunks {
    try {
      yield* stream.chunks;
    } catch (error) {
      throw readError(error, name);
    }
  }

  return { source, name, open: async () => ({ chunks: chunks(), size, close: async () => {} }) };
}

/** An input already known to fail, so that it is reported in its place among the others. */
export function failedInput(source: string, error: IntrayError): Input {
  return { source, name: source, open: () => Promise.reject(error) };
}

/** The result may be a part of `into`, which must hold `SMALL_FILE_BYTES`. */
export function readSmallFile({ source, path, bytes: early }: SmallFile, into?: Buffer): Buffer {
  if (early) return Buffer.from(early);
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

export function sourceChanged(source: string): IntrayError {
  return new IntrayError('source-changed', `${source} changed while it was read. Add it again when it is complete.`);
}

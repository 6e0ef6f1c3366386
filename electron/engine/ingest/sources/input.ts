import { IntrayError } from '../../../contract/failure.ts';
import type { Chunks, Content } from '../../bytes/content.ts';
import { readError } from '../../system-errors.ts';
import type { SmallFile } from './small-file.ts';

/** Something to store. Nothing is opened until its turn comes. */
export interface Input {
  /** How results refer to it: the path as given, or the name of a stream. */
  source: string;
  name: string;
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

/** Bytes that have no path, such as standard input or a dragged message. A given size is enforced. */
export function streamInput(stream: { name: string; source?: string; size?: number | null; chunks: Chunks }): Input {
  const { name, source = name, size = null } = stream;

  async function* chunks(): Chunks {
    let received = 0;
    try {
      for await (const chunk of stream.chunks) {
        received += chunk.length;
        yield chunk;
      }
    } catch (error) {
      throw readError(error, name);
    }
    if (size !== null && received !== size) {
      throw new IntrayError('source-changed', `${name} gave ${received} bytes instead of ${size}. Try it again.`);
    }
  }

  return { source, name, open: async () => ({ chunks: chunks(), size, close: async () => {} }) };
}

/** An input already known to fail, so that it is reported in its place among the others. */
export function failedInput(source: string, error: IntrayError): Input {
  return { source, name: source, open: () => Promise.reject(error) };
}

export function sourceChanged(source: string): IntrayError {
  return new IntrayError('source-changed', `${source} changed while it was read. Add it again when it is complete.`);
}

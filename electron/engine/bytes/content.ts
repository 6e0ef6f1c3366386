export const CHUNK_BYTES = 1024 * 1024;

/**
 * Bytes in order. Each chunk is only lent: its memory may be reused once the next is asked for, because allocating
 * large buffers is slow inside Electron. Copy what you keep.
 */
export type Chunks = AsyncIterable<Buffer>;

/** Bytes of known size that can be read from anywhere: a buffer, a file, a remote object. */
export interface Content {
  readonly size: number;
  /** Where another thread can open the same bytes, if they are a whole file. */
  readonly path?: string;
  /** The caller may keep the result, but not change it. It is short only at the end of the content. */
  read(position: number, length: number): Promise<Buffer>;
  /** From `start` up to, but not including, `end`. */
  chunks(start?: number, end?: number): Chunks;
  /** For WebAssembly, which cannot wait: copies into `target` and gives the count. Only files and buffers can. */
  readSync?(target: Uint8Array, position: number): number;
}

/** Content that holds something open. */
export interface OpenContent extends Content {
  close(): Promise<void>;
}

export function bufferContent(bytes: Buffer): Content {
  return {
    size: bytes.length,
    read: async (position, length) => bytes.subarray(position, position + length),
    readSync: (target, position) => bytes.subarray(position, position + target.length).copy(target),
    async *chunks(start = 0, end = bytes.length) {
      for (let position = start; position < Math.min(end, bytes.length); position += CHUNK_BYTES) {
        yield bytes.subarray(position, Math.min(position + CHUNK_BYTES, end));
      }
    },
  };
}

export async function collect(chunks: Chunks): Promise<Buffer> {
  const copies: Buffer[] = [];
  for await (const chunk of chunks) copies.push(Buffer.from(chunk));
  return Buffer.concat(copies);
}

/**
 * Frees a buffer's memory now instead of at the next collection, which inside Electron decides both speed and peak
 * memory. Nobody may use the buffer afterwards.
 */
export function freeMemory(buffer: Buffer): void {
  // Node 20 lacks `transfer`, and a small buffer may share its memory with others.
  const memory = buffer.buffer as ArrayBuffer & { transfer?(length: number): ArrayBuffer };
  if (buffer.length === memory.byteLength) memory.transfer?.(0);
}

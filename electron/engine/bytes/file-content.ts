import { createHash } from 'node:crypto';
import { readSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { IntrayError } from '../../contract/failure.ts';
import { awaitedLater } from '../retry.ts';
import type { Chunks, Content } from './content.ts';
import { CHUNK_BYTES, type OpenContent } from './content.ts';
import type { Digest } from './write-chunks.ts';

export async function openFileContent(path: string): Promise<OpenContent> {
  const handle = await open(path, 'r');
  try {
    return { ...fileContent(handle, (await handle.stat()).size, path), path };
  } catch (error) {
    await handle.close();
    throw error;
  }
}

/** The first `size` bytes of an open file. `label` names it in errors. */
export function fileContent(handle: FileHandle, size: number, label: string): OpenContent {
  async function fill(buffer: Buffer, position: number): Promise<Buffer> {
    for (let filled = 0; filled < buffer.length; ) {
      const { bytesRead } = await handle.read(buffer, filled, buffer.length - filled, position + filled);
      if (bytesRead === 0) {
        throw new IntrayError('source-changed', `${label} shrank while it was read. Try again when it is complete.`);
      }
      filled += bytesRead;
    }
    return buffer;
  }

  return {
    size,
    close: () => handle.close(),
    read: (position, length) => fill(Buffer.allocUnsafe(Math.max(0, Math.min(length, size - position))), position),
    readSync: (target, position) =>
      readSync(handle.fd, target, 0, Math.max(0, Math.min(target.length, size - position)), position),

    // Two buffers take turns, so the next read is under way while the caller works.
    async *chunks(start = 0, end = size) {
      const stop = Math.min(end, size);
      const readAt = (position: number, reused?: Buffer): Promise<Buffer> => {
        const length = Math.min(CHUNK_BYTES, stop - position);
        return awaitedLater(fill(reused?.subarray(0, length) ?? Buffer.allocUnsafe(length), position));
      };
      let spare: Buffer | undefined;
      let next = start < stop ? readAt(start) : undefined;
      for (let position = start; next; ) {
        const chunk: Buffer = await next;
        position += chunk.length;
        next = position < stop ? readAt(position, spare) : undefined;
        spare = chunk;
        yield chunk;
      }
    },
  };
}

/** Lends the content of a file to `use`. */
export async function withFileContent<T>(path: string, use: (content: Content) => Promise<T>): Promise<T> {
  const content = await openFileContent(path);
  return use(content).finally(() => content.close());
}

export async function sha256Of(bytes: Buffer | Chunks): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of Buffer.isBuffer(bytes) ? [bytes] : bytes) hash.update(chunk);
  return hash.digest('hex');
}

export function digestOfFile(path: string): Promise<Digest> {
  return withFileContent(path, async (content) => ({ size: content.size, sha256: await sha256Of(content.chunks()) }));
}

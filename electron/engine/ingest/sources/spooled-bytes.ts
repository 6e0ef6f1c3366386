import { hash } from 'node:crypto';
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf } from '../../../contract/failure.ts';
import { bufferContent, CHUNK_BYTES, type Chunks, type Content } from '../../bytes/content.ts';
import { withFileContent } from '../../bytes/file-content.ts';
import { type Digest, type WriteOptions, writeChunks } from '../../bytes/write-chunks.ts';
import { WAIT_MS, whenFree } from '../../retry.ts';

/** Bytes on their way into the library: in memory while small, else in a staged file. It can cross threads. */
export type SpooledBytes = Digest & ({ bytes: Uint8Array } | { path: string });

const MEMORY_BYTES = 8 * CHUNK_BYTES;

/** Keeps the pieces of one input, spilling to a folder once their share of memory is used. */
export class Spooler {
  readonly #folder: string;
  #memoryLeft = MEMORY_BYTES;

  constructor(spillFolder: string) {
    this.#folder = spillFolder;
  }

  async spoolContent(content: Content, options: WriteOptions = {}): Promise<SpooledBytes> {
    if (content.size > this.#memoryLeft) return this.#spill(content.chunks(), options);
    return this.spool(await content.read(0, content.size), options);
  }

  async spool(bytes: Buffer | Chunks, options: WriteOptions = {}): Promise<SpooledBytes> {
    if (!Buffer.isBuffer(bytes)) return this.#spoolChunks(bytes, options);
    if (bytes.length > this.#memoryLeft) return this.#spill(bufferContent(bytes).chunks(), options);
    this.#memoryLeft -= bytes.length;
    return { bytes, size: bytes.length, sha256: hash('sha256', bytes) };
  }

  async #spoolChunks(chunks: Chunks, options: WriteOptions): Promise<SpooledBytes> {
    const iterator = chunks[Symbol.asyncIterator]();
    const copies: Buffer[] = [];
    try {
      for (let size = 0; size <= Math.min(this.#memoryLeft, CHUNK_BYTES); ) {
        const next = await iterator.next();
        if (next.done) return await this.spool(Buffer.concat(copies), options);
        copies.push(Buffer.from(next.value));
        size += next.value.length;
      }
      return await this.#spill(followedBy(copies, iterator), options);
    } finally {
      await iterator.return?.();
    }
  }

  async #spill(chunks: Chunks, options: WriteOptions): Promise<SpooledBytes> {
    makeFolder(this.#folder);
    const path = join(this.#folder, crypto.randomUUID().slice(0, 18));
    const handle = await open(path, 'wx');
    try {
      return { path, ...(await writeChunks(handle, chunks, options)) };
    } finally {
      await handle.close();
    }
  }
}

export async function withContent<T>(spooled: SpooledBytes, use: (content: Content) => Promise<T>): Promise<T> {
  if ('bytes' in spooled)
    return use(bufferContent(Buffer.from(spooled.bytes.buffer, spooled.bytes.byteOffset, spooled.size)));
  return withFileContent(spooled.path, use);
}

/** Makes spooled bytes the staged file at `path`. */
export function writeSpooled(spooled: SpooledBytes, path: string): void {
  if ('bytes' in spooled) writeFileSync(path, spooled.bytes, { flag: 'wx' });
  else whenFree(() => renameSync(spooled.path, path), WAIT_MS.newFile);
}

async function* followedBy(first: Buffer[], rest: AsyncIterator<Buffer>): Chunks {
  yield* first.splice(0);
  yield* { [Symbol.asyncIterator]: () => rest };
}

/** Never its parents: if the library has vanished, nothing may be written where it was. */
function makeFolder(path: string): void {
  try {
    mkdirSync(path);
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
  }
}

import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { constants, deflateRaw, inflateRaw } from 'node:zlib';
import type { Chunks } from '../bytes/content.ts';
import { freeMemory } from '../bytes/content.ts';

const PAGE_BYTES = 512 * 1024;

const deflate = promisify(deflateRaw);
const inflate = promisify(inflateRaw);

/**
 * Gathers one of the listings that end an archive. It is kept compressed in memory, at a few dozen bytes an item, so
 * that an export needs no scratch file and works when the library's disk is full.
 */
export class Listing {
  size = 0;
  readonly #hash = createHash('sha256');
  readonly #packed: Promise<Buffer>[] = [];
  #page = Buffer.allocUnsafe(PAGE_BYTES);
  #filled = 0;

  append(data: string | Buffer): void {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    this.size += bytes.length;
    for (let offset = 0; offset < bytes.length; ) {
      const copied = bytes.copy(this.#page, this.#filled, offset);
      offset += copied;
      this.#filled += copied;
      if (this.#filled === PAGE_BYTES) this.#pack();
    }
  }

  sha256(): string {
    return this.#hash.copy().update(this.#page.subarray(0, this.#filled)).digest('hex');
  }

  async *chunks(): Chunks {
    for (const packed of this.#packed) {
      const page = await inflate(await packed, { chunkSize: PAGE_BYTES / 4 });
      yield page;
      freeMemory(page);
    }
    yield this.#page.subarray(0, this.#filled);
  }

  #pack(): void {
    const page = this.#page;
    this.#hash.update(page);
    this.#packed.push(deflate(page, { level: constants.Z_BEST_SPEED }).finally(() => freeMemory(page)));
    this.#page = Buffer.allocUnsafe(PAGE_BYTES);
    this.#filled = 0;
  }
}

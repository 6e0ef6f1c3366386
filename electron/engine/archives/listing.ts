import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { constants, deflateRawSync, inflateRaw } from 'node:zlib';
import type { Chunks } from '../bytes/content.ts';
import { freeMemory } from '../bytes/content.ts';
import { ScratchMap } from '../catalogue/sqlite/scratch-map.ts';

const PAGE_BYTES = 512 * 1024;

const inflate = promisify(inflateRaw);

/**
 * Gathers one of the listings that end an archive. It is kept compressed, at a few dozen bytes an item, so that only
 * the export of a very large library needs a scratch file, and any other works when the disk is full.
 */
export class Listing {
  size = 0;
  readonly #hash = createHash('sha256');
  /** Pages in base64. */
  readonly #packed = new ScratchMap<string>();
  readonly #page = Buffer.allocUnsafe(PAGE_BYTES);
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

  /** Only once. */
  async *chunks(): Chunks {
    for (const packed of this.#packed.values()) {
      const page = await inflate(Buffer.from(packed, 'base64'), { chunkSize: PAGE_BYTES / 4 });
      yield page;
      freeMemory(page);
    }
    this.#packed.clear();
    yield this.#page.subarray(0, this.#filled);
  }

  #pack(): void {
    this.#hash.update(this.#page);
    const packed = deflateRawSync(this.#page, { level: constants.Z_BEST_SPEED });
    this.#packed.push(packed.toString('base64'));
    this.#filled = 0;
  }
}

import { createDecipheriv, type Decipher } from 'node:crypto';
import { type Chunks, type Content, collect, freeMemory } from '../bytes/content.ts';

export const BLOCK_BYTES = 16;
/** Inside Electron, results of this size come from the allocator's free list; larger ones are mapped afresh. */
const SLICE_BYTES = 64 * 1024;

export interface CbcRecipe {
  key: Buffer;
  iv: Buffer;
  /** Where the ciphertext begins, past any header. */
  offset: number;
}

function createCbcDecipher(key: Buffer, iv: Buffer): Decipher {
  return createDecipheriv(`aes-${key.length * 8}-cbc`, key, iv).setAutoPadding(false);
}

/** `previous` is the block before `blocks`, or the IV. Padding stays in place. */
export function decryptBlocks(key: Buffer, previous: Buffer, blocks: Buffer): Buffer {
  return createCbcDecipher(key, previous).update(blocks);
}

/** The length of the PKCS#7 padding that ends `plain`, or 0 if it is not valid. */
export function paddingLength(plain: Buffer): number {
  const length = plain.at(-1) ?? 0;
  return length <= BLOCK_BYTES && plain.subarray(-length).every((byte) => byte === length) ? length : 0;
}

export function trailingZeros(plain: Buffer): number {
  return plain.length - 1 - plain.findLastIndex((byte) => byte !== 0);
}

/** The first `size` bytes of plaintext. Any block decrypts from the one before it, so a range reads only its own. */
export function cbcContent(source: Content, { key, iv, offset }: CbcRecipe, size: number): Content {
  async function* chunks(start = 0, end = size): Chunks {
    const stop = Math.min(end, size);
    if (start >= stop) return;
    // The block before the range is fed in only to chain from; what it decrypts to is dropped.
    let position = Math.max(0, Math.floor(start / BLOCK_BYTES) - 1) * BLOCK_BYTES;
    const decipher = createCbcDecipher(key, iv);
    for await (const chunk of source.chunks(offset + position, offset + Math.ceil(stop / BLOCK_BYTES) * BLOCK_BYTES)) {
      for (let index = 0; index < chunk.length; index += SLICE_BYTES) {
        const plain = decipher.update(chunk.subarray(index, index + SLICE_BYTES));
        const wanted = plain.subarray(Math.max(0, start - position), stop - position);
        position += plain.length;
        if (wanted.length > 0) yield wanted;
        freeMemory(plain);
      }
    }
  }
  return { size, chunks, read: (position, length) => collect(chunks(position, position + length)) };
}

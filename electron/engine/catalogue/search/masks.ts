// Sets of items. The functions that combine them change their first argument.

/** The byte at an item's number is 1 if the item is in the set. Make one with `maskUpTo`. */
export type Mask = Uint8Array;

const EACH_BYTE = 0x01010101;
const BYTES_PACKED_TOGETHER = 32;

/** An empty one. It may have room for a few higher numbers too. */
export function maskUpTo(lastNumber: number): Mask {
  return new Uint8Array(Math.ceil((lastNumber + 1) / BYTES_PACKED_TOGETHER) * BYTES_PACKED_TOGETHER);
}

/** Arithmetic on this is several times as quick as a condition, which the processor cannot foresee. */
export function at(mask: Mask, number: number): number {
  return mask[number] ?? 0;
}

export function intersect(mask: Mask, other: Mask): Mask {
  const [words, others] = [wordsOf(mask), wordsOf(other)];
  for (let index = 0; index < words.length; index += 1) words[index] = (words[index] ?? 0) & (others[index] ?? 0);
  return mask;
}

export function unite(mask: Mask, other: Mask): Mask {
  const [words, others] = [wordsOf(mask), wordsOf(other)];
  for (let index = 0; index < words.length; index += 1) words[index] = (words[index] ?? 0) | (others[index] ?? 0);
  return mask;
}

/** The result also holds numbers that no item has. */
export function invert(mask: Mask): Mask {
  const words = wordsOf(mask);
  for (let index = 0; index < words.length; index += 1) words[index] = (words[index] ?? 0) ^ EACH_BYTE;
  return mask;
}

export function sizeOf(mask: Mask): number {
  let size = 0;
  const words = wordsOf(mask);
  // The product has the sum of the four bytes in its highest.
  for (let index = 0; index < words.length; index += 1) size += Math.imul(words[index] ?? 0, EACH_BYTE) >>> 24;
  return size;
}

/** An eighth of the size: each byte takes one bit from each of eight words. */
export function pack(mask: Mask): Int32Array {
  const words = wordsOf(mask);
  const packed = new Int32Array(words.length / 8);
  for (let index = 0; index < words.length; index += 1) {
    packed[index >> 3] = (packed[index >> 3] ?? 0) | ((words[index] ?? 0) << (index & 7));
  }
  return packed;
}

export function unpack(packed: Int32Array): Mask {
  const words = new Int32Array(packed.length * 8);
  for (let index = 0; index < words.length; index += 1) {
    words[index] = ((packed[index >> 3] ?? 0) >> (index & 7)) & EACH_BYTE;
  }
  return new Uint8Array(words.buffer);
}

/** Four items at a step. */
function wordsOf(mask: Mask): Int32Array {
  return new Int32Array(mask.buffer, 0, mask.length / 4);
}

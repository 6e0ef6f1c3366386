/** A set of items' numbers, at a bit each. The methods that combine sets change this one, and give it back. */
export class Mask {
  /** An empty one. It may have room for a few higher numbers too. */
  static upTo(lastNumber: number): Mask {
    return new Mask(new Int32Array((lastNumber >> 5) + 1));
  }

  private constructor(private readonly words: Int32Array) {}

  /** The lowest number that it has no room for. Adding such a number does nothing. */
  get end(): number {
    return this.words.length * 32;
  }

  get size(): number {
    return this.countBelow(this.end);
  }

  /** Its own memory, lowest number first. */
  get bits(): Uint8Array {
    return new Uint8Array(this.words.buffer);
  }

  has(number: number): boolean {
    return ((this.words[number >> 5] ?? 0) & (1 << number)) !== 0;
  }

  countBelow(number: number): number {
    let count = bitsIn((this.words[number >> 5] ?? 0) & ~(-1 << number));
    for (let index = 0; index < number >> 5; index += 1) count += bitsIn(this.words[index] ?? 0);
    return count;
  }

  add(number: number): void {
    this.words[number >> 5] = (this.words[number >> 5] ?? 0) | (1 << number);
  }

  delete(number: number): void {
    this.words[number >> 5] = (this.words[number >> 5] ?? 0) & ~(1 << number);
  }

  copy(): Mask {
    return new Mask(this.words.slice());
  }

  intersect(other: Mask): Mask {
    const { words } = this;
    for (let index = 0; index < words.length; index += 1)
      words[index] = (words[index] ?? 0) & (other.words[index] ?? 0);
    return this;
  }

  unite(other: Mask): Mask {
    const { words } = this;
    for (let index = 0; index < words.length; index += 1)
      words[index] = (words[index] ?? 0) | (other.words[index] ?? 0);
    return this;
  }

  /** The result also holds numbers that no item has. */
  invert(): Mask {
    const { words } = this;
    for (let index = 0; index < words.length; index += 1) words[index] = ~(words[index] ?? 0);
    return this;
  }

  /** The next number in it after this one, or -1. */
  above(number: number): number {
    let index = (number + 1) >> 5;
    let word = (this.words[index] ?? 0) & (-1 << (number + 1));
    while (word === 0 && index < this.words.length) word = this.words[++index] ?? 0;
    return word === 0 ? -1 : index * 32 + 31 - Math.clz32(word & -word);
  }

  /** The last number in it before this one, or -1. */
  below(number: number): number {
    let index = number >> 5;
    let word = (this.words[index] ?? 0) & ~(-1 << number);
    while (word === 0 && index > 0) word = this.words[--index] ?? 0;
    return word === 0 ? -1 : index * 32 + 31 - Math.clz32(word);
  }

  /** Oldest first, and so parents first. */
  *[Symbol.iterator](): Generator<number> {
    for (let number = this.above(-1); number >= 0; number = this.above(number)) yield number;
  }

  /** A byte for each number, 1 or 0, since SQL cannot look at the bits of a blob. */
  toBytes(): Uint8Array {
    const bytes = new Int32Array(this.end / 4);
    for (let index = 0; index < bytes.length; index += 1) {
      const fourBits = ((this.words[index >> 3] ?? 0) >> (index * 4)) & 0xf;
      // The product has them 7 bits further apart.
      bytes[index] = (fourBits * 0x204081) & 0x01010101;
    }
    return new Uint8Array(bytes.buffer);
  }
}

/** Adds them up in pairs, then fours, then bytes. */
function bitsIn(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

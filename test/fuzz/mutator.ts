/** Numbers at which lengths, counts and sector numbers tend to go wrong. */
const EDGES = [
  0,
  1,
  2,
  3,
  7,
  0x40,
  0x7f,
  0x80,
  0xff,
  0x200,
  0xfff,
  0x1000,
  0x7fff,
  0xffff,
  2 ** 31 - 1,
  2 ** 31,
  -1,
  -2,
  -3,
];
/** Enough repeats for work that grows with the square to pass the cap on time. */
const LONGEST_REPEAT_BYTES = 200_000;

/** Seeded choices, and the ways of spoiling a sample. */
export class Mutator {
  #state: number;

  constructor(seed: number, index: number) {
    this.#state = Math.imul(seed, 0x85ebca6b) ^ Math.imul(index, 0xc2b2ae35);
  }

  /** From 0 up to, but not including, `limit`. */
  below(limit: number): number {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.#state ^ (this.#state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return Math.floor((((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32) * limit);
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<Value>(values: readonly Value[]): Value {
    return values[this.below(values.length)];
  }

  noise(length: number): Buffer {
    return Buffer.from(Array.from({ length }, () => this.below(256)));
  }

  /** Overwrites numbers. Nothing moves, so the offsets within a binary format still lead somewhere. */
  numbers(sample: Buffer): Buffer {
    const bytes = Buffer.from(sample);
    for (let left = this.#editCount(); left > 0 && bytes.length >= 4; left--) {
      const width = this.pick([1, 2, 4]);
      const order = this.oneIn(4) ? 'BE' : 'LE';
      const at = this.#occupied(bytes, width);
      const near = bytes[`readUInt${order}`](at, width) + this.below(9) - 4;
      const elsewhere = bytes[`readUInt${order}`](this.#occupied(bytes, width), width);
      const value = this.pick([this.pick(EDGES), near, elsewhere, this.below(2 ** 32)]);
      bytes[`writeUInt${order}`]((value >>> 0) % 2 ** (8 * width), at, width);
    }
    return bytes;
  }

  /** Mostly the same, but now and then cut short, or with stretches dropped or repeated. */
  binary(sample: Buffer): Buffer {
    if (this.oneIn(10)) return this.numbers(sample).subarray(0, this.below(sample.length));
    return this.oneIn(8) ? this.text(sample, ['\0\0\0\0', '\xff\xff\xff\xff']) : this.numbers(sample);
  }

  /** Drops, moves and repeats lines and stretches, and puts in `words` that mean something in the format. */
  text(sample: Buffer, words: readonly string[]): Buffer {
    let text = sample.toString('latin1');
    const place = (byLine: boolean): number => {
      const at = this.below(text.length + 1);
      return byLine ? text.lastIndexOf('\n', at) + 1 : at;
    };
    for (let left = this.#editCount(); left > 0; left--) {
      const byLine = this.oneIn(2);
      const lengthFrom = (at: number): number => (byLine ? text.indexOf('\n', at) + 1 - at : this.below(12));
      const [at, source] = [place(byLine), place(byLine)];
      const copied = text.slice(source, source + Math.max(0, lengthFrom(source)));
      const piece = this.pick(['', copied, this.pick(words), this.pick(words), this.noise(2).toString('latin1')]);
      const repeats = this.oneIn(60) ? this.below(LONGEST_REPEAT_BYTES / (piece.length || 1)) : 1;
      const dropped = this.oneIn(2) ? Math.max(0, lengthFrom(at)) : 0;
      text = text.slice(0, at) + piece.repeat(repeats) + text.slice(at + dropped);
    }
    return Buffer.from(this.oneIn(12) ? text.slice(0, place(false)) : text, 'latin1');
  }

  #editCount(): number {
    return 1 + this.below(this.pick([1, 4, 12]));
  }

  /** Much of a compound file or a PST is padding, where a change shows nothing. */
  #occupied(bytes: Buffer, width: number): number {
    for (let tries = 0; ; tries++) {
      const at = this.below(bytes.length - width + 1);
      if (tries === 20 || (bytes[at] !== 0 && bytes[at] !== 0xff)) return this.oneIn(4) ? at : at - (at % width);
    }
  }
}

const CONSTRUCTED = 0x20;
const DEEPEST = 32;

/** An element of BER, whose lengths may be left open and whose strings may come in pieces. Faults are RangeErrors. */
export class BerElement {
  readonly tag: number;
  readonly children: BerElement[] = [];
  /** All of its bytes, with its tag and length. */
  readonly encoded: Buffer;
  readonly #value: Buffer;

  constructor(bytes: Buffer, start = 0, depth = 0) {
    if (depth > DEEPEST) throw new RangeError('nested too deeply');
    this.tag = bytes.readUInt8(start);
    const first = bytes.readUInt8(start + 1);
    const lengthBytes = first < 0x80 ? 0 : first - 0x80;
    const body = start + 2 + lengthBytes;
    const isOpen = first === 0x80;
    const statedEnd = body + (lengthBytes > 0 ? bytes.readUIntBE(start + 2, lengthBytes) : first);
    if (isOpen ? !(this.tag & CONSTRUCTED) : statedEnd > bytes.length) throw new RangeError('impossible length');

    let position = this.tag & CONSTRUCTED ? body : statedEnd;
    while (isOpen ? bytes.readUInt16BE(position) !== 0 : position < statedEnd) {
      const child = new BerElement(bytes, position, depth + 1);
      this.children.push(child);
      position += child.encoded.length;
    }
    this.#value = bytes.subarray(body, position);
    this.encoded = bytes.subarray(start, position + (isOpen ? 2 : 0));
  }

  /** A string's bytes, joined if they came in pieces. */
  get bytes(): Buffer {
    return this.tag & CONSTRUCTED ? Buffer.concat(this.children.map(({ bytes }) => bytes)) : this.#value;
  }

  /** An object identifier's bytes, for comparing. */
  get hex(): string {
    return this.#value.toString('hex');
  }

  /** Follows a path of child indexes, of which a negative one counts from the end. */
  at(...path: number[]): BerElement {
    return path.reduce<BerElement>((element, index) => {
      const child = element.children.at(index);
      if (!child) throw new RangeError('missing element');
      return child;
    }, this);
  }

  find(tag: number): BerElement | undefined {
    return this.children.find((child) => child.tag === tag);
  }
}

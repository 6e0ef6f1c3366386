import { decodeSavedText } from '../../bytes/unicode.ts';

/** What a PKCS#7 (CMS) structure turned out to hold. */
export type Pkcs7 = { kind: 'signed'; content: Buffer } | { kind: 'encrypted' | 'damaged' | 'other' };

const [INTEGER, OCTET_STRING, OBJECT_IDENTIFIER, SEQUENCE, SET, EXPLICIT] = [0x02, 0x04, 0x06, 0x30, 0x31, 0xa0];
const CONSTRUCTED = 0x20;
const DEEPEST = 16;
/** Gateways put base64 around what was base64 already. */
const MOST_ENCODINGS = 3;
const ARMOUR = /-----(?:BEGIN|END) [^\r\n]{1,40}-----/g;

const SIGNED_DATA = '2a864886f70d010702';
const ENCRYPTED = new Set(['2a864886f70d010703', '2a864886f70d010706', '2a864886f70d0109100117']);

/** Takes the content out of signed data. The signature is not checked. */
export function openPkcs7(saved: Buffer): Pkcs7 {
  const bytes = binaryPkcs7(saved);
  const reader = new BerReader(bytes);
  try {
    reader.enter(SEQUENCE);
    const type = reader.primitive(OBJECT_IDENTIFIER).toString('hex');
    if (type !== SIGNED_DATA) return { kind: ENCRYPTED.has(type) ? 'encrypted' : 'other' };
    reader.enter(EXPLICIT);
    reader.enter(SEQUENCE);
    reader.primitive(INTEGER);
    reader.leaves(SET, () => {});
    const end = reader.enter(SEQUENCE);
    reader.primitive(OBJECT_IDENTIFIER);
    // A detached signature, or only certificates.
    if (reader.isAt(end)) return { kind: 'other' };
    const content = Buffer.allocUnsafe(bytes.length);
    let length = 0;
    reader.leaves(EXPLICIT, (tag, start, stop) => {
      if (tag === OCTET_STRING) length += bytes.copy(content, length, start, stop);
    });
    return { kind: 'signed', content: content.subarray(0, length) };
  } catch (error) {
    if (error instanceof RangeError) return { kind: 'damaged' };
    throw error;
  }
}

/** Undoes base64 and PEM, in which signing programs also save PKCS#7. */
export function binaryPkcs7(saved: Buffer): Buffer {
  let bytes = saved;
  for (let count = 0; count < MOST_ENCODINGS && bytes[0] !== SEQUENCE; count++) {
    bytes = Buffer.from(decodeSavedText(bytes).replace(ARMOUR, ''), 'base64');
  }
  return bytes;
}

/** Reads BER, whose lengths may be left open and whose strings may come in pieces. Faults are RangeErrors. */
class BerReader {
  #position = 0;

  constructor(private readonly bytes: Buffer) {}

  /** Steps into an element and tells where it ends: null if at an end marker. */
  enter(tag: number): number | null {
    if (this.bytes.readUInt8(this.#position) !== tag) throw new RangeError('unexpected element');
    const first = this.bytes.readUInt8(this.#position + 1);
    this.#position += 2;
    if (first === 0x80) return null;
    if (first < 0x80) return this.#position + first;
    const length = this.bytes.readUIntBE(this.#position, first - 0x80);
    this.#position += first - 0x80;
    return this.#position + length;
  }

  isAt(end: number | null): boolean {
    return end === null ? this.bytes.readUInt16BE(this.#position) === 0 : this.#position >= end;
  }

  primitive(tag: number): Buffer {
    let value = this.bytes;
    this.leaves(tag, (_, start, end) => {
      value = this.bytes.subarray(start, end);
    });
    return value;
  }

  /** Passes over an element, visiting each primitive one within it. */
  leaves(tag: number, visit: (tag: number, start: number, end: number) => void, depth = 0): void {
    const end = this.enter(tag);
    if (tag & CONSTRUCTED && depth < DEEPEST) {
      while (!this.isAt(end)) this.leaves(this.bytes.readUInt8(this.#position), visit, depth + 1);
      if (end === null) this.#position += 2;
      return;
    }
    if (tag & CONSTRUCTED || end === null || end > this.bytes.length) throw new RangeError('impossible element');
    visit(tag, this.#position, end);
    this.#position = end;
  }
}

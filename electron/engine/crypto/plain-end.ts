// Where plaintext ends when its last block has no PKCS#7 padding. Only a key that is beyond doubt gets this far.

import type { Content } from '../bytes/content.ts';
import { utf16Form } from '../bytes/unicode.ts';
import { sniffText, typeBySignature } from '../formats/signatures.ts';
import { BLOCK_BYTES, trailingZeros } from './cbc.ts';

export type PlainEnd =
  | { kind: 'found'; size: number }
  /** It ends in zeros that may be padding or its own, and nothing shows that it is whole. */
  | { kind: 'unproven'; size: number }
  /** The file inside is whole, but something unknown follows it, such as a MAC. */
  | { kind: 'followed' }
  | { kind: 'missing' };

const TAIL_BYTES = 1024;
const SECTOR_BYTES = 512;
/** Compressed data that is cut at random ends in this many zeros once in 16 million times. */
const TELLING_ZEROS = 3;

/** How each type ends, one character to a byte. A ZIP's ends with the length of its comment, which is then added. */
const ENDINGS: Record<string, RegExp> = {
  // With nothing at all after the mark, its line end may have been cut off.
  pdf: /%%EOF(?:\s+|(?=.))/gs,
  png: /IEND\xaeB`\x82/g,
  jpg: /\xff\xd9/g,
  // biome-ignore lint/suspicious/noControlCharactersInRegex: file signatures are bytes
  zip: /PK\x05\x06.{16}(..)/gs,
};

/** `padded` is the whole decryption, padding and all. */
export async function findPlainEnd(padded: Content): Promise<PlainEnd> {
  const head = await padded.read(0, TAIL_BYTES);
  const tailStart = Math.max(0, padded.size - TAIL_BYTES);
  const tail = await padded.read(tailStart, TAIL_BYTES);
  const zeros = trailingZeros(tail);
  const type = typeBySignature(head)?.extension ?? '';

  const ending = ENDINGS[type];
  if (ending) {
    const last = [...tail.toString('latin1').matchAll(ending)].at(-1);
    if (!last) return { kind: 'missing' };
    const end = last.index + last[0].length + (last[1] ? Buffer.from(last[1], 'latin1').readUInt16LE() : 0);
    const rest = tail.subarray(end);
    if (end <= tail.length && isPadding(rest)) return { kind: 'found', size: tailStart + end };
    return { kind: rest.length >= BLOCK_BYTES && !sniffText(rest) ? 'followed' : 'missing' };
  }

  const unpadded = head.subarray(0, padded.size - zeros);
  if (zeros > 0 && zeros <= BLOCK_BYTES + 1 && sniffText(unpadded)) {
    const size = padded.size - zeros;
    // The last character of UTF-16 may end in a zero of its own.
    return { kind: 'found', size: size + (utf16Form(unpadded) ? size % 2 : 0) };
  }
  const mayBeWhole =
    type === 'cfb' || type === 'tar'
      ? padded.size % SECTOR_BYTES === 0
      : zeros >= TELLING_ZEROS && zeros <= BLOCK_BYTES;
  return mayBeWhole ? { kind: 'unproven', size: padded.size } : { kind: 'missing' };
}

/** Zeros or nothing, or filler that ends with its own length, as ANSI X9.23 and ISO 10126 have it. */
function isPadding(rest: Buffer): boolean {
  return rest.length <= BLOCK_BYTES && (trailingZeros(rest) === rest.length || rest.at(-1) === rest.length);
}

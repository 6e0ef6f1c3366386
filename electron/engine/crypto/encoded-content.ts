import { IntrayError } from '../../contract/failure.ts';
import { type Chunks, type Content, collect } from '../bytes/content.ts';
import { decodeSavedText } from '../bytes/unicode.ts';
import { sliceContent } from '../formats/sliding-window.ts';
import { BLOCK_BYTES } from './cbc.ts';

const PROBE_BYTES = 64 * 1024;
const SLICE_BYTES = 64 * 1024;

/** A way to write bytes as text, in groups of digits that each decode alone. */
interface Encoding {
  name: 'hex' | 'base64';
  groupDigits: number;
  groupBytes: number;
  /** What may stand between digits. That includes the byte-order mark and NULs of text that PowerShell saved. */
  filler: RegExp;
  digit: RegExp;
  /** Enough digits for a block, and nothing else. */
  sample: RegExp;
}

const HEX: Encoding = {
  name: 'hex',
  groupDigits: 2,
  groupBytes: 1,
  filler: /[\s:\0\xef\xbb\xbf\xfe\xff-]/g,
  digit: /[\da-f]/i,
  sample: /^[\da-f]{32,}$/i,
};
const BASE64: Encoding = {
  name: 'base64',
  groupDigits: 4,
  groupBytes: 3,
  filler: /[\s=\0\xef\xbb\xbf\xfe\xff]/g,
  digit: /[\w+/-]/,
  sample: /^[\w+/-]{20,}$/,
};
const HEX_PREFIX = /^[\s\0\xef\xbb\xbf\xfe\xff]*0\0?x/i;

/** Where the digits are in the text. */
interface Layout {
  digits: number;
  /** A position at or before a digit, and how many digits come before that position. */
  before(digit: number): { position: number; digits: number };
  /** A position after a digit. */
  after(digit: number): number;
}

/** `content` as it is, unless its `head` is hex or base64. Then the bytes that it stands for, readable from anywhere. */
export async function decodedIfText(content: Content, head: Buffer, label: string): Promise<Content> {
  // Hex comes first, since its digits are base64 too.
  if (isHex(head)) return decoded(sliceContent(content, hexPrefixLength(head), content.size), HEX, label);
  return isIn(BASE64, head) ? decoded(content, BASE64, label) : content;
}

async function decoded(content: Content, encoding: Encoding, label: string): Promise<Content> {
  const { name, groupDigits, groupBytes } = encoding;
  const layout = (await evenLayout(content, encoding)) ?? (await scannedLayout(content, encoding));
  const bytesIn = (digits: number): number => Math.floor((digits * groupBytes) / groupDigits);
  const size = bytesIn(layout.digits);

  async function* chunks(start = 0, end = size): Chunks {
    const stop = Math.min(end, size);
    if (start >= stop) return;
    const firstDigit = Math.floor(start / groupBytes) * groupDigits;
    const endDigit = Math.min(layout.digits, Math.ceil(stop / groupBytes) * groupDigits);
    const output = Buffer.allocUnsafe(Math.min(SLICE_BYTES, endDigit - firstDigit));
    let position = bytesIn(firstDigit);
    for await (const run of digitRuns(content, encoding, layout, firstDigit, endDigit)) {
      const length = output.write(run, name);
      // Node passes over what is not a digit, or stops there.
      if (length !== bytesIn(run.length)) break;
      const wanted = output.subarray(Math.max(0, start - position), Math.min(length, stop - position));
      position += length;
      yield wanted;
    }
    if (position < stop) {
      throw new IntrayError('damaged', `${label} has stray characters in its ${name}. Get a new copy of it.`);
    }
  }
  return { size, chunks, read: (position, length) => collect(chunks(position, position + length)) };
}

/** Whether `content` is whole blocks in base64, so that a key given for it is meant for it, whatever its name. */
export async function isBase64Ciphertext(content: Content): Promise<boolean> {
  const head = await content.read(0, PROBE_BYTES);
  // Lists of words or numbers use the same characters, but not in long runs of both cases.
  const [run = ''] = /^\s*[\w+/-]{22,}/.exec(decodeSavedText(head.subarray(0, 256))) ?? [];
  if (!/[a-z]/.test(run) || !/[A-Z]/.test(run) || !isIn(BASE64, head)) return false;
  return (await decoded(content, BASE64, 'It')).size % BLOCK_BYTES === 0;
}

export function isHex(head: Buffer): boolean {
  return isIn(HEX, head.subarray(hexPrefixLength(head)));
}

function hexPrefixLength(head: Buffer): number {
  return HEX_PREFIX.exec(head.toString('latin1', 0, 64))?.[0].length ?? 0;
}

function isIn(encoding: Encoding, head: Buffer): boolean {
  return encoding.sample.test(digitsOf(head, encoding));
}

function digitsOf(text: Buffer, { filler }: Encoding): string {
  return text.toString('latin1').replace(filler, '');
}

/** The digits from `first` up to `end`, in runs that each decode alone. */
async function* digitRuns(
  content: Content,
  encoding: Encoding,
  layout: Layout,
  first: number,
  end: number,
): AsyncIterable<string> {
  const from = layout.before(first);
  let seen = from.digits;
  let pending = '';
  for await (const slice of slicesOf(content.chunks(from.position, layout.after(end - 1)))) {
    const digits = digitsOf(slice, encoding);
    pending += digits.slice(Math.max(0, first - seen), end - seen);
    seen += digits.length;
    const ready = seen >= end ? pending.length : pending.length - (pending.length % encoding.groupDigits);
    if (ready > 0) yield pending.slice(0, ready);
    if (seen >= end) return;
    pending = pending.slice(ready);
  }
}

async function* slicesOf(chunks: Chunks): Chunks {
  for await (const chunk of chunks) {
    for (let index = 0; index < chunk.length; index += SLICE_BYTES) yield chunk.subarray(index, index + SLICE_BYTES);
  }
}

/** One line, or lines of one length: a digit's place is then arithmetic. Undefined unless both ends bear that out. */
async function evenLayout(content: Content, { digit: digitPattern }: Encoding): Promise<Layout | undefined> {
  if (content.size <= 2 * PROBE_BYTES) return undefined;
  const tailStart = content.size - PROBE_BYTES;
  const head = (await content.read(0, PROBE_BYTES)).toString('latin1');
  const tail = (await content.read(tailStart, PROBE_BYTES)).toString('latin1').trimEnd();
  const [, line, lineEnd = ''] = /^([\w+/-]+)(\r?\n|$)/.exec(head) ?? [];
  if (line === undefined) return undefined;

  const width = lineEnd ? line.length : content.size;
  const stride = width + lineEnd.length;
  const body = tail.replace(/\s*=\s*=?$/, '');
  const isEven = (text: string, offset: number): boolean =>
    text.split('').every((character, index) => {
      const column = (offset + index) % stride;
      return column < width ? digitPattern.test(character) : character === lineEnd[column - width];
    });
  if (body === '' || !isEven(head, 0) || !isEven(body, tailStart)) return undefined;

  const end = tailStart + body.length;
  const positionOf = (digit: number): number => digit + Math.floor(digit / width) * lineEnd.length;
  return {
    digits: end - Math.floor(end / stride) * lineEnd.length,
    before: (digit) => ({ position: positionOf(digit), digits: digit }),
    after: (digit) => positionOf(digit) + 1,
  };
}

/** Any other text costs one pass, which notes how many digits come before each slice. */
async function scannedLayout(content: Content, encoding: Encoding): Promise<Layout> {
  const first = { position: 0, digits: 0 };
  const marks: (typeof first)[] = [];
  let next = first;
  for await (const slice of slicesOf(content.chunks())) {
    marks.push(next);
    next = { position: next.position + slice.length, digits: next.digits + digitsOf(slice, encoding).length };
  }
  return {
    digits: next.digits,
    before: (digit) => marks.findLast((mark) => mark.digits <= digit) ?? first,
    after: (digit) => marks.find((mark) => mark.digits > digit)?.position ?? content.size,
  };
}

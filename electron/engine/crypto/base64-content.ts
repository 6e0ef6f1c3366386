import { IntrayError } from '../../contract/failure.ts';
import { type Chunks, type Content, collect } from '../bytes/content.ts';
import { decodeSavedText } from '../bytes/unicode.ts';
import { BLOCK_BYTES } from './cbc.ts';

const PROBE_BYTES = 64 * 1024;
const SLICE_BYTES = 64 * 1024;
/** White space and padding, and the byte-order mark and NULs of text that PowerShell saved. */
const FILLER = /[\s=\0\xef\xbb\xbf\xfe\xff]/g;

/** Where the base64 digits are in the text. */
interface Layout {
  digits: number;
  /** A position at or before a digit, and how many digits come before that position. */
  before(digit: number): { position: number; digits: number };
  /** A position after a digit. */
  after(digit: number): number;
}

/** `content` as it is, unless its `head` is base64. Then the bytes that it stands for, still readable from anywhere. */
export async function decodedIfBase64(content: Content, head: Buffer, label: string): Promise<Content> {
  if (!isBase64(head)) return content;
  const layout = (await evenLayout(content)) ?? (await scannedLayout(content));
  const size = Math.floor((layout.digits * 3) / 4);

  async function* chunks(start = 0, end = size): Chunks {
    const stop = Math.min(end, size);
    if (start >= stop) return;
    const firstDigit = Math.floor(start / 3) * 4;
    const endDigit = Math.min(layout.digits, Math.ceil(stop / 3) * 4);
    const output = Buffer.allocUnsafe(Math.min(SLICE_BYTES, endDigit - firstDigit));
    let position = (firstDigit / 4) * 3;
    for await (const run of digitRuns(content, layout, firstDigit, endDigit)) {
      const length = output.write(run, 'base64');
      // Node passes over what is not base64.
      if (length !== Math.floor((run.length * 3) / 4)) break;
      const wanted = output.subarray(Math.max(0, start - position), Math.min(length, stop - position));
      position += length;
      yield wanted;
    }
    if (position < stop) {
      throw new IntrayError('damaged', `${label} has stray characters in its base64. Get a new copy of it.`);
    }
  }
  return { size, chunks, read: (position, length) => collect(chunks(position, position + length)) };
}

/** Whether `content` is whole blocks in base64, so that a key given for it is meant for it, whatever its name. */
export async function isBase64Ciphertext(content: Content): Promise<boolean> {
  const head = await content.read(0, PROBE_BYTES);
  // Lists of words or numbers use the same characters, but not in long runs of both cases.
  const [run = ''] = /^\s*[\w+/-]{22,}/.exec(decodeSavedText(head.subarray(0, 256))) ?? [];
  if (!/[a-z]/.test(run) || !/[A-Z]/.test(run) || !isBase64(head)) return false;
  return (await decodedIfBase64(content, head, 'It')).size % BLOCK_BYTES === 0;
}

function isBase64(head: Buffer): boolean {
  return /^[\w+/-]{20,}$/.test(digitsOf(head));
}

function digitsOf(text: Buffer): string {
  return text.toString('latin1').replace(FILLER, '');
}

/** The digits from `first` up to `end`, in runs that each decode alone. */
async function* digitRuns(content: Content, layout: Layout, first: number, end: number): AsyncIterable<string> {
  const from = layout.before(first);
  let seen = from.digits;
  let pending = '';
  for await (const slice of slicesOf(content.chunks(from.position, layout.after(end - 1)))) {
    const digits = digitsOf(slice);
    pending += digits.slice(Math.max(0, first - seen), end - seen);
    seen += digits.length;
    const ready = seen >= end ? pending.length : pending.length - (pending.length % 4);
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
async function evenLayout(content: Content): Promise<Layout | undefined> {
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
      return column < width ? /[\w+/-]/.test(character) : character === lineEnd[column - width];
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
async function scannedLayout(content: Content): Promise<Layout> {
  const first = { position: 0, digits: 0 };
  const marks: (typeof first)[] = [];
  let next = first;
  for await (const slice of slicesOf(content.chunks())) {
    marks.push(next);
    next = { position: next.position + slice.length, digits: next.digits + digitsOf(slice).length };
  }
  return {
    digits: next.digits,
    before: (digit) => marks.findLast((mark) => mark.digits <= digit) ?? first,
    after: (digit) => marks.find((mark) => mark.digits > digit)?.position ?? content.size,
  };
}

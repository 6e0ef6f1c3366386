import { CHUNK_BYTES, type Chunks, type Content, collect } from '../../bytes/content.ts';
import { SlidingWindow } from '../sliding-window.ts';

/** Decodes what it can. What it leaves unread, less than `LONGEST_UNIT`, is offered again with more behind it. */
type Decoder = (input: Buffer, output: Buffer, isLast: boolean) => { read: number; written: number };

const LONGEST_UNIT = 1024;
const WHOLE_BYTES = 4 * CHUNK_BYTES;
/** Base64 is decoded in runs, since Node keeps a long string outside the heap, where dead ones pile up. */
const RUN_BYTES = 64 * 1024;
const ROOM_FOR_EMPTY_LINES = 8;
const [TAB, LF, CR, SPACE, HYPHEN, EQUALS, UNDERSCORE] = [0x09, 0x0a, 0x0d, 0x20, 0x2d, 0x3d, 0x5f];

const SEXTETS = Int8Array.from({ length: 256 }, (_, code) =>
  'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'.indexOf(String.fromCharCode(code)),
);
const NIBBLES = Int8Array.from({ length: 256 }, (_, code) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(code).toLowerCase()),
);

const DECODERS = new Map<string, () => Decoder>([
  ['base64', base64Decoder],
  ['quotedprintable', () => decodeQuotedPrintable],
  ['uuencode', uuDecoder],
]);

/** The name under which this module knows a Content-Transfer-Encoding: `identity` for none, null for a strange one. */
export function transferEncodingOf(label: string): string | null {
  const name = label.replace(/^x-|[^a-z0-9]/g, '');
  // BinHex is known by its content, whatever the part declares.
  if (/^(|[78]bits?|binary|none|plain|.*binhex.*)$/.test(name)) return 'identity';
  if (name.startsWith('uu')) return 'uuencode';
  return DECODERS.has(name) ? name : null;
}

/** Small content comes back whole, and large content as a stream. */
export async function decodeTransfer(content: Content, encoding: string | null): Promise<Buffer | Chunks> {
  const decode = DECODERS.get(encoding ?? '')?.();
  if (content.size > WHOLE_BYTES) return decode ? decodeChunks(content, decode) : content.chunks();
  if (!decode) return content.read(0, content.size);
  // Uuencoded lines that lost their trailing spaces grow, so their size is not known beforehand.
  if (encoding === 'uuencode') return collect(decodeChunks(content, decode));
  const output = Buffer.allocUnsafe(encoding === 'base64' ? Math.ceil(content.size * 0.75) : content.size);
  return output.subarray(0, decode(await content.read(0, content.size), output, true).written);
}

async function* decodeChunks(content: Content, decode: Decoder): Chunks {
  const window = new SlidingWindow(content);
  const output = Buffer.allocUnsafe(Math.min(content.size, CHUNK_BYTES) + LONGEST_UNIT);
  try {
    for (let position = 0; position < content.size; ) {
      const input = (await window.look(position, 2 * LONGEST_UNIT)).subarray(0, CHUNK_BYTES);
      const { read, written } = decode(input, output, position + input.length === content.size);
      position += read;
      if (written > 0) yield output.subarray(0, written);
    }
  } finally {
    await window.close();
  }
}

function digit(values: Int8Array, input: Buffer, position: number): number {
  return values[input[position] ?? 0] ?? -1;
}

/** Goes on after padding, as some senders pad every line, but stops at what follows then if it is a list's footer. */
function base64Decoder(): Decoder {
  let bits = 0;
  let bitCount = 0;
  let padded = false;
  let ended = false;

  function decodeDigits(input: Buffer, output: Buffer): number {
    let written = 0;
    for (let read = 0; read < input.length && !ended; read++) {
      const value = digit(SEXTETS, input, read);
      if (value >= 0) {
        padded = false;
        bits = (bits << 6) | value;
        bitCount += 6;
        if (bitCount >= 8) {
          bitCount -= 8;
          output[written++] = bits >> bitCount;
        }
      } else if (input[read] === EQUALS) {
        padded = true;
        bitCount = 0;
      } else {
        ended = padded && (input[read] ?? 0) > SPACE;
      }
    }
    return written;
  }

  return (input, output, isLast) => {
    const end = isLast ? input.length : input.length - LONGEST_UNIT;
    let read = 0;
    let written = 0;
    while (read < end && !ended) {
      const [rest, room] = [input.subarray(read), output.subarray(written)];
      const length = lengthOfRun(rest);
      const quickly = bitCount === 0 && !padded ? decodeWholeGroups(rest, length, room) : undefined;
      written += quickly ?? decodeDigits(rest.subarray(0, length), room);
      read += length;
    }
    return { read: ended ? input.length : read, written };
  };
}

/** Whole lines if there are some, or else whole groups, short of any padding and of empty lines at the end. */
function lengthOfRun(input: Buffer): number {
  const run = input.subarray(0, RUN_BYTES);
  const padding = run.indexOf(EQUALS);
  const latestEnd = Math.max(0, (padding < 0 ? run.length : padding) - ROOM_FOR_EMPTY_LINES);
  return run.lastIndexOf(LF, latestEnd) + 1 || latestEnd - (latestEnd % 4) || run.length;
}

/**
 * Node's decoder is several times quicker, but takes `-` and `_` for digits, stops at the first padding, and does not
 * say whether digits were left over. So it gets the next two digits too: only after whole groups do they make one byte.
 */
function decodeWholeGroups(input: Buffer, length: number, output: Buffer): number | undefined {
  const run = input.subarray(0, length + 2);
  if (digit(SEXTETS, run, length) < 0 || digit(SEXTETS, run, length + 1) < 0) return undefined;
  if (run.includes(EQUALS) || run.includes(HYPHEN) || run.includes(UNDERSCORE)) return undefined;
  const written = output.write(run.toString('latin1'), 'base64');
  return written % 3 === 1 ? written - 1 : undefined;
}

function decodeQuotedPrintable(input: Buffer, output: Buffer, isLast: boolean): ReturnType<Decoder> {
  const end = isLast ? input.length : input.length - LONGEST_UNIT;
  let read = 0;
  let written = 0;
  while (read < end) {
    const byte = input[read++] ?? 0;
    if (byte !== EQUALS) {
      output[written++] = byte;
      continue;
    }
    const escaped = (digit(NIBBLES, input, read) << 4) | digit(NIBBLES, input, read + 1);
    if (escaped >= 0) {
      output[written++] = escaped;
      read += 2;
      continue;
    }
    let next = read;
    while (next - read < LONGEST_UNIT / 2 && (input[next] === SPACE || input[next] === TAB || input[next] === CR))
      next++;
    if (next === input.length || input[next] === LF) read = Math.min(next + 1, input.length);
    else output[written++] = byte;
  }
  return { read, written };
}

/** Takes the lines with or without `begin` and `end` around them. */
function uuDecoder(): Decoder {
  let ended = false;
  return (input, output, isLast) => {
    const end = isLast ? input.length : input.length - LONGEST_UNIT;
    let read = 0;
    let written = 0;
    while (read < end && !ended && written + LONGEST_UNIT <= output.length) {
      const feed = input.indexOf(LF, read);
      const lineEnd = feed < 0 ? input.length : feed;
      const first = input[read] ?? 0;
      if (first > SPACE && first <= 0x60) written += decodeUuLine(input, read, lineEnd, output, written);
      else if (first === 0x65) ended = input.toString('latin1', read, Math.min(lineEnd, read + 8)).trim() === 'end';
      read = Math.min(lineEnd + 1, input.length);
    }
    return { read: ended ? input.length : read, written };
  };
}

function decodeUuLine(input: Buffer, start: number, end: number, output: Buffer, outputStart: number): number {
  const sextet = (position: number): number =>
    position < end ? Math.max(0, (input[position] ?? 0) - SPACE) & 0x3f : 0;
  const length = sextet(start);
  for (let done = 0, read = start + 1; done < length; done += 3, read += 4) {
    const group = (sextet(read) << 18) | (sextet(read + 1) << 12) | (sextet(read + 2) << 6) | sextet(read + 3);
    output.writeUIntBE(group, outputStart + done, 3);
  }
  return length;
}

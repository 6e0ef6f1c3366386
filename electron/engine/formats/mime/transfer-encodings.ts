import { CHUNK_BYTES, type Chunks, type Content, collect } from '../../bytes/content.ts';
import { SlidingWindow } from '../sliding-window.ts';

/** Decodes what it can. What it leaves unread, less than `LONGEST_UNIT`, is offered again with more behind it. */
type Decoder = (input: Buffer, output: Buffer, isLast: boolean) => { read: number; written: number };

const LONGEST_UNIT = 1024;
const WHOLE_BYTES = 4 * CHUNK_BYTES;
/** Node keeps a longer string outside the heap, where dead ones pile up until a full collection. */
const LONGEST_STRING = 1_000_000;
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
  const input = await content.read(0, content.size);
  const written = encoding === 'base64' ? decodePlainBase64(input, output) : undefined;
  return output.subarray(0, written ?? decode(input, output, true).written);
}

/** Node's decoder is several times quicker, but takes `-` and `_` for digits, and stops at the first padding. */
function decodePlainBase64(input: Buffer, output: Buffer): number | undefined {
  if (input.length > LONGEST_STRING) return undefined;
  const padding = input.indexOf(EQUALS);
  const end = padding < 0 ? input.length : padding;
  const isPlain = input.subarray(end).every((byte) => byte === EQUALS || byte <= SPACE);
  if (!isPlain || input.includes(HYPHEN) || input.includes(UNDERSCORE)) return undefined;
  return output.write(input.toString('latin1', 0, end), 'base64');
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
  return (input, output) => {
    let written = 0;
    for (let read = 0; read < input.length && !ended; read++) {
      if (bitCount === 0 && !padded) {
        const groups = decodeGroups(input, read, output, written);
        read += groups * 4;
        written += groups * 3;
      }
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
    return { read: input.length, written };
  };
}

/** The hot loop: decodes groups of four digits up to the first other byte, and counts them. */
function decodeGroups(input: Buffer, start: number, output: Buffer, outputStart: number): number {
  let read = start;
  for (let written = outputStart; read + 4 <= input.length; read += 4, written += 3) {
    const group =
      (digit(SEXTETS, input, read) << 18) |
      (digit(SEXTETS, input, read + 1) << 12) |
      (digit(SEXTETS, input, read + 2) << 6) |
      digit(SEXTETS, input, read + 3);
    if (group < 0) break;
    output[written] = group >> 16;
    output[written + 1] = group >> 8;
    output[written + 2] = group;
  }
  return (read - start) >> 2;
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

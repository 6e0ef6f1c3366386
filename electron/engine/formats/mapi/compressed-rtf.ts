// MS-OXRTFCP: LZ77 over a ring of 4,096 bytes that starts out holding common RTF words.

const PRELOAD = Buffer.from(
  '{\\rtf1\\ansi\\mac\\deff0\\deftab720{\\fonttbl;}{\\f0\\fnil \\froman \\fswiss \\fmodern \\fscript \\fdecor MS Sans Serif' +
    'SymbolArialTimes New RomanCourier{\\colortbl\\red0\\green0\\blue0\r\n\\par \\pard\\plain\\f0\\fs20\\b\\i\\u\\tab\\tx',
  'latin1',
);
const HEADER_BYTES = 16;
const RING_MASK = 0xfff;
const LONGEST_MATCH = 17;
/** Seventeen bytes of input stand for at most eight of the longest matches. */
const GREATEST_RATIO = 8;

export const MOST_RTF_BYTES = 64 * 1024 * 1024;

/** Null when it is not compressed RTF. The output stops at `MOST_RTF_BYTES`, whatever size the header claims. */
export function decompressRtf(input: Buffer): Buffer | null {
  const method = input.length < HEADER_BYTES ? '' : input.toString('latin1', 8, 12);
  if (method === 'MELA') return input.subarray(HEADER_BYTES, HEADER_BYTES + MOST_RTF_BYTES);
  if (method !== 'LZFu') return null;

  const limit = PRELOAD.length + Math.min(input.readUInt32LE(4), input.length * GREATEST_RATIO, MOST_RTF_BYTES);
  const output = Buffer.allocUnsafe(limit + LONGEST_MATCH);
  let written = PRELOAD.copy(output);
  let position = HEADER_BYTES;
  // A set bit above the eight flags shows when they are used up.
  for (let flags = 1; position < input.length && written < limit; flags >>= 1) {
    if (flags === 1) flags = (input[position++] ?? 0) | 0x100;
    if (!(flags & 1)) {
      if (position < input.length) output[written++] = input[position++] ?? 0;
      continue;
    }
    if (position + 2 > input.length) break;
    const token = ((input[position++] ?? 0) << 8) | (input[position++] ?? 0);
    const distance = (written - (token >> 4)) & RING_MASK;
    if (distance === 0) break;
    for (const end = written + (token & 0xf) + 2; written < end; written++) {
      output[written] = written < distance ? 0 : (output[written - distance] ?? 0);
    }
  }
  return output.subarray(PRELOAD.length, Math.min(written, limit));
}

import { isUtf8 } from 'node:buffer';
import { guessCodePages } from './guess-code-page.ts';

const PIECE_BYTES = 1024;
const MOST_PIECES = 64;
const SPACE = Buffer.from(' ');

/** Those whose names do not say their number. */
const BY_CHARSET: Record<string, number> = {
  shift_jis: 932,
  gb18030: 936,
  'euc-kr': 949,
  big5: 950,
  'euc-jp': 51932,
  'koi8-u': 21866,
  macintosh: 10000,
  'iso-8859-2': 28592,
  'iso-8859-5': 28595,
  'iso-8859-6': 28596,
  'iso-8859-7': 28597,
  'iso-8859-15': 28605,
};

/**
 * Judges one code page for strings that belong together, since a subject or a name alone is too short to tell.
 * Undefined if they are all ASCII or UTF-8.
 */
export function codePageOf(strings: Buffer[]): number | undefined {
  const charset = charsetOf(strings) ?? '';
  return BY_CHARSET[charset] ?? (Number(/^(?:windows-?|cp)(\d+)$/.exec(charset)?.[1]) || undefined);
}

/** The same as a MIME label. */
export function charsetOf(strings: Buffer[]): string | undefined {
  const legacy = strings.filter((bytes) => !isUtf8(bytes)).slice(0, MOST_PIECES);
  if (legacy.length === 0) return undefined;
  const sample = Buffer.concat(legacy.flatMap((bytes) => [sampleOf(bytes), SPACE]));
  return sample.filter((byte) => byte > 0x7f).length < 16 ? undefined : guessCodePages(sample)[0]?.charset;
}

/** From shortly before the first byte that tells anything, and without the terminator. */
function sampleOf(bytes: Buffer): Buffer {
  const start = Math.max(0, bytes.findIndex((byte) => byte > 0x7f) - PIECE_BYTES / 16);
  const piece = bytes.subarray(start, start + PIECE_BYTES);
  return piece.includes(0) ? piece.subarray(0, piece.indexOf(0)) : piece;
}

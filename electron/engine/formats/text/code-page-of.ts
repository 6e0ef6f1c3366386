import { isUtf8 } from 'node:buffer';
import { detect } from 'chardet';

const PIECE_BYTES = 1024;
const MOST_PIECES = 64;
const SPACE = Buffer.from(' ');

/** The ISO sets give way to their Windows relatives, which is what mail that names none is written in. */
const BY_CHARSET: Record<string, number> = {
  shift_jis: 932,
  gb18030: 936,
  'euc-kr': 949,
  big5: 950,
  'euc-jp': 51932,
  'koi8-r': 20866,
  'iso-8859-1': 1252,
  'iso-8859-2': 1250,
  'iso-8859-5': 28595,
  'iso-8859-6': 28596,
  'iso-8859-7': 1253,
  'iso-8859-8': 1255,
  'iso-8859-9': 1254,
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
  return sample.filter((byte) => byte > 0x7f).length < 16 ? undefined : detect(sample)?.toLowerCase();
}

/** From shortly before the first byte that tells anything, and without the terminator. */
function sampleOf(bytes: Buffer): Buffer {
  const start = Math.max(0, bytes.findIndex((byte) => byte > 0x7f) - PIECE_BYTES / 16);
  const piece = bytes.subarray(start, start + PIECE_BYTES);
  return piece.includes(0) ? piece.subarray(0, piece.indexOf(0)) : piece;
}

export type UnicodeForm = 'utf-8' | 'utf-16le' | 'utf-16be';

const SAMPLE_BYTES = 64;

export function byteOrderMark(bytes: Buffer): { form: UnicodeForm; length: number } | null {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return { form: 'utf-8', length: 3 };
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { form: 'utf-16le', length: 2 };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return { form: 'utf-16be', length: 2 };
  return null;
}

/** By the byte-order mark, or by the zero halves of a mostly Latin beginning. */
export function utf16Form(bytes: Buffer): 'utf-16le' | 'utf-16be' | null {
  const mark = byteOrderMark(bytes);
  if (mark) return mark.form === 'utf-8' ? null : mark.form;
  const units = Math.min(bytes.length, SAMPLE_BYTES) >> 1;
  let little = 0;
  let big = 0;
  for (let position = 0; position < units * 2; position += 2) {
    if (bytes[position] !== 0 && bytes[position + 1] === 0) little += 1;
    if (bytes[position] === 0 && bytes[position + 1] !== 0) big += 1;
  }
  if (units < 4 || Math.max(little, big) < units * 0.75) return null;
  return little > big ? 'utf-16le' : 'utf-16be';
}

/** Without the byte-order mark. */
export function decodeUnicode(bytes: Buffer, form: UnicodeForm): string {
  const start = byteOrderMark(bytes)?.length ?? 0;
  if (form === 'utf-8') return bytes.toString('utf8', start);
  const units = bytes.subarray(start, bytes.length & ~1);
  return (form === 'utf-16le' ? units : Buffer.from(units).swap16()).toString('utf16le');
}

/** Decodes a small file as an editor or a shell saved it: UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeSavedText(bytes: Buffer): string {
  return decodeUnicode(bytes, utf16Form(bytes) ?? 'utf-8');
}

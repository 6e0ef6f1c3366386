import { decodeUnicode, utf16Form } from '../formats/text/unicode.ts';

/** Decodes a small file as an editor or a shell saved it: UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeSavedText(bytes: Buffer): string {
  return decodeUnicode(bytes, utf16Form(bytes) ?? 'utf-8');
}

export function distinct(buffers: Buffer[]): Buffer[] {
  return buffers.filter((buffer, index) => buffers.findIndex((other) => other.equals(buffer)) === index);
}

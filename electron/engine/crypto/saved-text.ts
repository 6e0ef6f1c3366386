/** Decodes a small file as an editor or a shell saved it: UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeSavedText(bytes: Buffer): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}

export function distinct(buffers: Buffer[]): Buffer[] {
  return buffers.filter((buffer, index) => buffers.findIndex((other) => other.equals(buffer)) === index);
}

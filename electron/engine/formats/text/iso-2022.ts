import iconv from 'iconv-lite';

const ESCAPE = 0x1b;
const SHIFT_OUT = 0x0e;
const SHIFT_IN = 0x0f;

type CharacterSet = 'ascii' | 'double' | 'katakana' | 'supplementary';

const DESIGNATIONS = Object.entries<CharacterSet>({
  '(B': 'ascii',
  '(J': 'ascii',
  '(H': 'ascii',
  '$)C': 'ascii',
  '(I': 'katakana',
  '$@': 'double',
  $B: 'double',
  '$(D': 'supplementary',
});

/** iconv-lite lacks the shifting encodings, but each holds the same characters as an EUC one. */
export function decodeIso2022(bytes: Buffer, euc: 'euc-jp' | 'euc-kr'): string {
  const output = Buffer.allocUnsafe(bytes.length * 2);
  let length = 0;
  let set: CharacterSet = 'ascii';
  for (let position = 0; position < bytes.length; ) {
    const byte = bytes[position++] ?? 0;
    if (byte === ESCAPE) {
      const sequence = bytes.toString('latin1', position, position + 3);
      const designation = DESIGNATIONS.find(([name]) => sequence.startsWith(name));
      set = designation?.[1] ?? set;
      position += designation?.[0].length ?? 0;
    } else if (byte === SHIFT_OUT || byte === SHIFT_IN) {
      const shifted = euc === 'euc-jp' ? 'katakana' : 'double';
      set = byte === SHIFT_OUT ? shifted : 'ascii';
    } else if (set === 'katakana' ? byte > 0x20 : set === 'ascii' && byte > 0x7f) {
      output[length++] = 0x8e;
      output[length++] = byte | 0x80;
    } else if (set === 'ascii' || byte <= 0x20) {
      output[length++] = byte;
    } else if (position < bytes.length) {
      if (set === 'supplementary') output[length++] = 0x8f;
      output[length++] = byte | 0x80;
      output[length++] = (bytes[position++] ?? 0) | 0x80;
    }
  }
  return iconv.decode(output.subarray(0, length), euc);
}

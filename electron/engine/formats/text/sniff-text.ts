import { isUtf8 } from 'node:buffer';
import { byteOrderMark, decodeUnicode, utf16Form } from './unicode.ts';

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters that text does not hold
const CONTROL = /[\0-\x08\x0e-\x19\x1c-\x1f\x7f]/;
const SAMPLE_BYTES = 4096;

/** Random bytes pass each of these tests about once in four billion times, or less. */
const CERTAIN_FROM = { ascii: 24, utf8: 32, westernLegacy: 64, anyLegacy: 200, markedUtf16: 8 };

export interface TextSample {
  /** The beginning. Only its ASCII characters are sure to be decoded rightly. */
  text: string;
  certain: boolean;
}

/** Null when the bytes are not text. */
export function sniffText(head: Buffer): TextSample | null {
  const sample = head.subarray(0, SAMPLE_BYTES);
  const form = utf16Form(sample);
  const text = form ? decodeUnicode(sample, form) : sample.toString('latin1', byteOrderMark(sample)?.length);
  if (CONTROL.test(text)) return null;
  return { text, certain: form ? isCertainUtf16(text) : isCertainNarrow(sample) };
}

/** Nearly any two bytes are a UTF-16 character, but in real text many share a block with ASCII. */
function isCertainUtf16(text: string): boolean {
  const ascii = text.replace(/[^\t-~]/g, '').length;
  return ascii >= CERTAIN_FROM.markedUtf16 && ascii >= text.length / 20;
}

function isCertainNarrow(sample: Buffer): boolean {
  if (sample.length >= CERTAIN_FROM.anyLegacy) return true;
  const high = sample.filter((byte) => byte > 0x7f).length;
  if (high === 0) return sample.length >= CERTAIN_FROM.ascii;
  if (isUtf8(sample)) return sample.length >= CERTAIN_FROM.utf8;
  return sample.length >= CERTAIN_FROM.westernLegacy && high <= sample.length / 5;
}

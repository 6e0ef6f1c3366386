import { isUtf8 } from 'node:buffer';
import { decodeText } from '../text/charsets.ts';

const ENCODED_WORD = /=\?([^?\s*]{0,60})(?:\*[\w-]{0,30})?\?([bq])\?([^?]*)\?=/gi;
const PLAIN = /^[\t -~]*$/;

/** Header bytes as text. Raw 8-bit bytes are UTF-8 if they can be, and else in the message's `charset`. */
export function decodeRawHeader(value: string, charset: string | undefined): string {
  if (PLAIN.test(value)) return value;
  const bytes = Buffer.from(value, 'latin1');
  return decodeText(bytes, isUtf8(bytes) || /^utf-?(7|16|32)/i.test(charset ?? '') ? undefined : charset);
}

/** RFC 2047. Neighbouring words are decoded together, since senders split characters between them. */
export function decodeWords(text: string): string {
  if (!text.includes('=?')) return text;
  let decoded = '';
  let position = 0;
  let run: Buffer[] = [];
  let runCharset = '';
  const endRun = (): void => {
    if (run.length > 0) decoded += decodeText(Buffer.concat(run), runCharset).replace(/[\r\n]+/g, ' ');
    run = [];
  };

  for (const word of text.matchAll(ENCODED_WORD)) {
    const [whole, label = '', encoding = '', payload = ''] = word;
    const between = text.slice(position, word.index);
    const adjoins = run.length > 0 && between.trim() === '';
    const charset = label.toLowerCase();
    if (!adjoins || charset !== runCharset || charset.endsWith('utf-7')) endRun();
    if (!adjoins) decoded += between;
    runCharset = charset;
    run.push(/b/i.test(encoding) ? Buffer.from(payload, 'base64') : quotedBytes(payload));
    position = word.index + whole.length;
  }
  endRun();
  return decoded + text.slice(position);
}

function quotedBytes(payload: string): Buffer {
  return Buffer.from(unescapeHex(Buffer.from(payload.replaceAll('_', ' ')).toString('latin1'), '='), 'latin1');
}

/** Turns each `=41` or `%41` into the character that stands for that byte. */
export function unescapeHex(text: string, sign: '=' | '%'): string {
  const pattern = sign === '=' ? /=([0-9a-f]{2})/gi : /%([0-9a-f]{2})/gi;
  return text.replace(pattern, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}

import { isUtf8 } from 'node:buffer';
import { decodeText } from '../text/charsets.ts';
import { unescapeHex } from '../text/hex-escapes.ts';

const ENCODED_WORD = /=\?([^?\s*]{0,60})(?:\*[\w-]{0,30})?\?([bq])\?([^?]*)\?=/gi;
const PLAIN = /^[\t -~]*$/;

/** Header bytes as text. Raw 8-bit bytes are UTF-8 if they can be, and else in the message's `charset`. */
export function decodeRawHeader(value: string, charset: string | undefined): string {
  if (PLAIN.test(value)) return value;
  const bytes = Buffer.from(value, 'latin1');
  return decodeText(bytes, isUtf8(bytes) || /^utf-?(7|16|32)/i.test(charset ?? '') ? undefined : charset);
}

/** RFC 2047. Neighbouring words are decoded together, since senders split characters between them. */
export function decodeWords(text: string, wrap = (words: string): string => words): string {
  if (!text.includes('=?')) return text;
  let decoded = '';
  let position = 0;
  let run: Buffer[] = [];
  let runCharset = '';
  const endRun = (): void => {
    if (run.length > 0) decoded += wrap(decodeText(Buffer.concat(run), runCharset).replace(/[\r\n]+/g, ' '));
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

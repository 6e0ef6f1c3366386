import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { byteOrderMark, decodeUnicode, utf16Form } from '../../bytes/unicode.ts';
import { guessCodePages } from './guess-code-page.ts';
import { decodeIso2022 } from './iso-2022.ts';

/** Windows code pages that iconv-lite does not know by number. */
const CODE_PAGES: Record<number, string> = {
  708: 'iso-8859-6',
  1200: 'utf-16le',
  1201: 'utf-16be',
  10000: 'macintosh',
  10001: 'shift_jis',
  10002: 'big5',
  10003: 'euc-kr',
  10006: 'macgreek',
  10007: 'maccyrillic',
  10008: 'gbk',
  10029: 'maccenteuro',
  10081: 'macturkish',
  12000: 'utf-32le',
  12001: 'utf-32be',
  20127: 'us-ascii',
  20866: 'koi8-r',
  20932: 'euc-jp',
  20936: 'gbk',
  21866: 'koi8-u',
  28591: 'iso-8859-1',
  38598: 'iso-8859-8',
  50220: 'iso-2022-jp',
  50221: 'iso-2022-jp',
  50222: 'iso-2022-jp',
  50225: 'iso-2022-kr',
  51932: 'euc-jp',
  51936: 'gbk',
  51949: 'euc-kr',
  54936: 'gb18030',
  65000: 'utf-7',
  65001: 'utf-8',
};

/** Labels that senders put on a larger character set, and spellings that iconv-lite lacks. */
const ALIASES = new Map([
  ['iso88591', 'windows1252'],
  ['latin1', 'windows1252'],
  ['iso88599', 'windows1254'],
  ['iso88598i', 'iso88598'],
  ['tis620', 'windows874'],
  ['gb2312', 'gb18030'],
  ['macroman', 'macintosh'],
  ['unicode11utf7', 'utf7'],
  ['unicode', 'utf16le'],
]);

/** These say nothing about bytes above 127, or are names that iconv-lite gives to things other than character sets. */
const UNINFORMATIVE = new Set(['', 'usascii', 'ascii', 'ansix341968', 'binary', 'base64', 'hex', 'internal']);

/** `charset` is a MIME label or a Windows code page. One that is absent or unknown is detected from the bytes. */
export function decodeText(bytes: Buffer, charset: string | number | undefined): string {
  const mark = byteOrderMark(bytes);
  const label = normalise(typeof charset === 'number' ? (CODE_PAGES[charset] ?? `cp${charset}`) : (charset ?? ''));
  if (mark && !label.startsWith('utf32')) return decodeUnicode(bytes, mark.form);
  return decodeAs(bytes, label) ?? decodeAs(bytes, normalise(detect(bytes))) ?? iconv.decode(bytes, 'windows1252');
}

/** Whether a label names a legacy character set that can be decoded. */
export function isLegacyCharset(charset: string): boolean {
  const label = normalise(charset);
  return !UNINFORMATIVE.has(label) && !/^(utf|ucs)/.test(label) && iconv.encodingExists(label);
}

function normalise(charset: string): string {
  const label = charset.toLowerCase().replace(/^x-|:\d{4}$|[^a-z0-9]/g, '');
  return ALIASES.get(label) ?? label;
}

function decodeAs(bytes: Buffer, label: string): string | null {
  if (label === 'utf8') return isMostlyUtf8(bytes) ? bytes.toString('utf8') : null;
  if (label.includes('iso2022jp')) return decodeIso2022(bytes, 'euc-jp');
  if (label.includes('iso2022kr')) return decodeIso2022(bytes, 'euc-kr');
  if (label === 'windows1252' && isAscii(bytes)) return bytes.toString('latin1');
  return UNINFORMATIVE.has(label) || !iconv.encodingExists(label) ? null : iconv.decode(bytes, label);
}

/** Tells UTF-8 with a cut or spoilt character from legacy text that is only labelled so. */
function isMostlyUtf8(bytes: Buffer): boolean {
  if (isUtf8(bytes)) return true;
  const text = bytes.toString('utf8');
  let balance = 0;
  for (let index = 0; index < text.length - 1; index++) {
    const code = text.charCodeAt(index);
    if (code > 0x7f) balance += code === 0xfffd ? -2 : 1;
  }
  return balance > 0;
}

function detect(bytes: Buffer): string {
  return evidentCharset(bytes) ?? guessCodePages(bytes)[0]?.charset ?? 'windows-1252';
}

/** The character set that the bytes leave no doubt about. Undefined for a legacy code page. */
export function evidentCharset(bytes: Buffer): string | undefined {
  const wide = byteOrderMark(bytes)?.form ?? utf16Form(bytes);
  if (wide) return wide;
  if (isAscii(bytes) && (bytes.includes('\x1b$B') || bytes.includes('\x1b$@'))) return 'iso-2022-jp';
  return isMostlyUtf8(bytes) ? 'utf-8' : undefined;
}

/** Turns each `=41` or `%41` into the character that stands for that byte. */
export function unescapeHex(text: string, sign: '=' | '%'): string {
  const pattern = sign === '=' ? /=([0-9a-f]{2})/gi : /%([0-9a-f]{2})/gi;
  return text.replace(pattern, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}

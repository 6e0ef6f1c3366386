import { isUtf8 } from 'node:buffer';
import { decodeText, unescapeHex } from '../text/charsets.ts';

const ENCODED_WORD = /=\?([^?\s*]{0,60})(?:\*[\w-]{0,30})?\?([bq])\?([^?]*)\?=/gi;
const PLAIN = /^[\t -~]*$/;

/** Unfolded values by lower-case name. Each character is one byte: nothing is decoded yet. */
export type HeaderFields = Map<string, string[]>;

export interface HeaderBlock {
  fields: HeaderFields;
  /** Up to the first byte of the body. */
  length: number;
  /** The bytes ran out before the block ended. */
  unfinished: boolean;
}

const LF = 0x0a;
const FIELD_START = /^([!-9;-~]{1,200})[ \t]{0,20}:/;
const PARAMETER_START = /^(?:(?:file)?name|boundary|charset)[*\d]{0,5}=/i;
const STRAY_LINES = 3;

/** Fields that only mail programs write. */
const MACHINE_FIELDS = [
  ...['received', 'return-path', 'delivered-to', 'message-id', 'mime-version', 'dkim-signature', 'arc-seal'],
  ...['authentication-results', 'x-received', 'x-mailer', 'x-mozilla-status', 'x-unsent', 'in-reply-to'],
];
/** Fields that people also type at the top of a memo, and that other protocols use. */
export const COMMON_FIELDS = ['from', 'to', 'cc', 'subject', 'date', 'content-type', 'content-transfer-encoding'];

/** Reads the header at the start of `bytes`. It ends at an empty line, or where the sender forgot one. */
export function readHeaderFields(bytes: Buffer): HeaderBlock {
  const fields: HeaderFields = new Map();
  let values: string[] | undefined;
  let previous = '';
  for (let position = 0; position < bytes.length; ) {
    const { line, next } = lineAt(bytes, position);
    if (line === '') return { fields, length: next, unfinished: false };
    const field = line.startsWith('--') ? null : FIELD_START.exec(line);
    if (field?.[1]) {
      const name = field[1].toLowerCase();
      values = fields.get(name) ?? [];
      values.push(line.slice(field[0].length));
      fields.set(name, values);
    } else if (values && (line[0] === ' ' || line[0] === '\t')) {
      values[values.length - 1] += line;
    } else if (values && isUnindentedParameter(line, previous)) {
      values[values.length - 1] += ` ${line}`;
    } else if (!values || line.startsWith('--') || !fieldFollows(bytes, next)) {
      return { fields, length: position, unfinished: values !== undefined && bytes[next - 1] !== LF };
    }
    previous = line;
    position = next;
  }
  return { fields, length: bytes.length, unfinished: true };
}

export function firstValue(fields: HeaderFields, name: string): string {
  return trimBlanks(fields.get(name)?.[0] ?? '');
}

/** `goesOn` says that these are only the first of the header's fields. */
export function isMailHeader(fields: HeaderFields, goesOn: boolean): boolean {
  const machine = MACHINE_FIELDS.filter((name) => fields.has(name)).length;
  const common = COMMON_FIELDS.filter((name) => fields.has(name)).length;
  if (machine > 0) return machine + common >= 3 || goesOn || (fields.has('mime-version') && common > 0);
  if (/^multipart\/(?!form-data|byteranges).*boundary=/i.test(firstValue(fields, 'content-type'))) return true;
  const hasAddress = (name: string): boolean => firstValue(fields, name).includes('@');
  const isDated = /\d:\d\d/.test(firstValue(fields, 'date'));
  // "Sent" marks the header that Outlook prints above a message saved as text.
  return common >= 3 && hasAddress('from') && (hasAddress('to') || isDated) && !fields.has('sent');
}

/** `String.trim` would also take byte 0xA0, which ends many UTF-8 characters. */
export function trimBlanks(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text.charCodeAt(start) <= 0x20 && text[start] !== '\x1b') start++;
  while (end > start && text.charCodeAt(end - 1) <= 0x20) end--;
  return text.slice(start, end);
}

function lineAt(bytes: Buffer, position: number): { line: string; next: number } {
  const feed = bytes.indexOf(LF, position);
  let end = feed < 0 ? bytes.length : feed;
  while (end > position && bytes[end - 1] === 0x0d) end--;
  return { line: bytes.toString('latin1', position, end), next: feed < 0 ? bytes.length : feed + 1 };
}

function isUnindentedParameter(line: string, previous: string): boolean {
  return PARAMETER_START.test(line) || (previous.endsWith(';') && line.includes('="') && !line.startsWith('--'));
}

/** A stray line amid the fields belongs to none of them (RFC 5322, 2.2.3), but does not end the header either. */
function fieldFollows(bytes: Buffer, next: number): boolean {
  for (let count = 0, position = next; count < STRAY_LINES; count++) {
    const following = lineAt(bytes, position);
    if (following.line === '' || following.line.startsWith('--')) return false;
    if (FIELD_START.test(following.line)) return true;
    position = following.next;
  }
  return false;
}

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

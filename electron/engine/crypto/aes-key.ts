import { IntrayError } from '../../contract/failure.ts';
import { counted } from '../../contract/wording.ts';
import { decodeSavedText } from '../bytes/unicode.ts';
import { BLOCK_BYTES } from './cbc.ts';

interface Reading {
  form: 'hex' | 'base64' | 'text' | 'raw bytes';
  bytes: Buffer;
}

export function isAesKey(bytes: Buffer): boolean {
  return [16, 24, 32].includes(bytes.length);
}

/** Every way to read `saved` as an AES key, the likeliest first. `label` names it in errors. */
export function readAesKeys(saved: Buffer, label: string): Buffer[] {
  const text = unquoted(decodeSavedText(saved));
  const readings = /^[\s -~]+$/.test(text) && !text.includes('\ufeff') ? textReadings(text) : rawReadings(saved);
  // Spaces and quotes at its ends may be part of a key that is text.
  const untrimmed = /[\r\n=]/.test(decodeSavedText(saved)) || !saved.includes(text) ? [] : [saved];
  const keys = [...readings.map(({ bytes }) => bytes), ...untrimmed].filter(isAesKey);
  if (keys.length > 0) return distinct(keys);
  throw new IntrayError(
    'bad-key',
    `${label} ${describeLength(text, readings[0])}, but an AES key has 16, 24 or 32 bytes. ` +
      'Check that the key is whole, and that it is not a password.',
  );
}

export function readIv(text: string): Buffer {
  const iv = textReadings(unquoted(text)).find(({ form, bytes }) => form !== 'text' && bytes.length === BLOCK_BYTES);
  if (iv) return iv.bytes;
  const digits = hexDigits(text);
  const fault = digits ? `has ${counted(digits.length, 'hex digit')}` : 'is not hex';
  throw new IntrayError('bad-key', `The IV ${fault}. Give its 16 bytes as 32 hex digits.`);
}

function unquoted(text: string): string {
  return text.trim().replace(/^(["'])(.*)\1$/s, '$2');
}

function hexDigits(text: string): string | undefined {
  return /^[\da-f]+$/i.exec(text.replace(/\b0x|\\x|[\s:,-]/gi, ''))?.[0];
}

function textReadings(text: string): Reading[] {
  const readings: Reading[] = [];
  const digits = hexDigits(text);
  if (digits && digits.length % 2 === 0) readings.push({ form: 'hex', bytes: Buffer.from(digits, 'hex') });

  const compact = text.replace(/\s/g, '');
  const decoded = /^[\w+/-]+={0,2}$/.test(compact) ? Buffer.from(compact, 'base64') : undefined;
  // Hex of the wrong length must be reported as such, although its digits are base64 too.
  if (decoded && (!digits || compact.length === 32)) readings.push({ form: 'base64', bytes: decoded });
  if (decoded && compact.endsWith('=') && !isAesKey(decoded)) return readings;

  // Java and .NET programs often use the characters themselves as the key.
  return [...readings, { form: 'text', bytes: Buffer.from(text) }];
}

function rawReadings(saved: Buffer): Reading[] {
  const whole = saved.toString('latin1');
  const trimmed = [whole, whole.replace(/^\xef\xbb\xbf/, '')].flatMap((raw) => [
    raw,
    raw.replace(/\n$/, ''),
    raw.replace(/\r\n$/, ''),
  ]);
  return trimmed.map((raw) => ({ form: 'raw bytes', bytes: Buffer.from(raw, 'latin1') }));
}

function describeLength(text: string, likeliest: Reading | undefined): string {
  if (!likeliest || text === '') return 'is empty (0 bytes)';
  const digits = hexDigits(text);
  if (digits && digits.length % 2 === 1)
    return `holds ${counted(digits.length, 'hex digit')} (${digits.length / 2} bytes)`;
  const { form, bytes } = likeliest;
  const characters = form === 'hex' || form === 'base64' ? `${counted(text.length, 'character')} of ` : '';
  return `holds a key of ${counted(bytes.length, 'byte')} (read as ${characters}${form})`;
}

export function distinct(buffers: Buffer[]): Buffer[] {
  return buffers.filter((buffer, index) => buffers.findIndex((other) => other.equals(buffer)) === index);
}

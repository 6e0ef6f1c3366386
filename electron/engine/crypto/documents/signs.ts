// Tells from a few small reads whether a file is encrypted by its own format. It runs on every PDF and Office file.

import type { Content } from '../../bytes/content.ts';
import { DirectoryReader } from '../../formats/compound-file/directory-reader.ts';
import type { Format } from '../../formats/format.ts';
import { binaryPkcs7, openPkcs7 } from '../../formats/smime/pkcs7.ts';

/** A `pdf` or an `office` file may still open without a password. Only its owner's server opens one with `rights`. */
export type Protection = 'pdf' | 'office' | 'smime' | 'rights';

/** A PDF that is laid out for the web has its trailer near the start. */
const PDF_END_BYTES = 128 * 1024;
const PDF_DICTIONARY_BYTES = 4096;
const PKCS7_HEAD_BYTES = 512;
const WORD_ENCRYPTED = 0x100;
const EXCEL_FILE_PASSWORD = 0x2f;
const POWERPOINT_ENCRYPTED = 0xf3d1c4df;

/** By the name of a stream at the top level, whether its first bytes say that the file is encrypted. */
const OFFICE_STREAMS = new Map<string, (start: Buffer) => boolean>([
  ['EncryptionInfo', () => true],
  ['WordDocument', (start) => start.length >= 12 && (start.readUInt16LE(10) & WORD_ENCRYPTED) !== 0],
  ['Workbook', hasFilePassword],
  ['Book', hasFilePassword],
  ['Current User', (start) => start.length >= 16 && start.readUInt32LE(12) === POWERPOINT_ENCRYPTED],
]);

export async function protectionOf(content: Content, format: Format): Promise<Protection | undefined> {
  if (format.kind !== 'file') return undefined;
  if (format.mediaType === 'application/pdf') return (await namesEncryption(content)) ? 'pdf' : undefined;
  if (format.mediaType.includes('pkcs7')) {
    return openPkcs7(binaryPkcs7(await content.read(0, PKCS7_HEAD_BYTES))).kind === 'encrypted' ? 'smime' : undefined;
  }
  return format.certain ? officeProtection(content) : undefined;
}

/** The trailer is never compressed. It is at one end of the file, or where the last line points. */
async function namesEncryption(content: Content): Promise<boolean> {
  const tail = await content.read(Math.max(0, content.size - PDF_END_BYTES), PDF_END_BYTES);
  if (tail.includes('/Encrypt')) return true;
  if (content.size <= PDF_END_BYTES) return false;
  if ((await content.read(0, PDF_END_BYTES)).includes('/Encrypt')) return true;
  const pointer = tail.lastIndexOf('startxref') + 'startxref'.length;
  const position = Number.parseInt(tail.toString('latin1', pointer, pointer + 24), 10);
  return position > 0 && (await content.read(position, PDF_DICTIONARY_BYTES)).includes('/Encrypt');
}

export async function officeProtection(content: Content): Promise<'office' | 'rights' | undefined> {
  const directory = await DirectoryReader.open(content);
  if (!directory) return undefined;
  let isSealed = false;
  for await (const entry of directory.topLevel()) {
    const isEncrypted = OFFICE_STREAMS.get(entry.name);
    if (isEncrypted?.(await directory.startOf(entry))) return 'office';
    isSealed ||= entry.name === 'EncryptedPackage' || entry.name === '\tDRMContent';
  }
  return isSealed ? 'rights' : undefined;
}

/** The record that says so is among a workbook's first three. Each starts with its type and its length. */
function hasFilePassword(records: Buffer, left = 3): boolean {
  if (left === 0 || records.length < 4) return false;
  if (records.readUInt16LE(0) === EXCEL_FILE_PASSWORD) return true;
  return hasFilePassword(records.subarray(4 + records.readUInt16LE(2)), left - 1);
}

import { BLOB_EXTENSION } from '../../contract/item.ts';
import type { Content } from '../bytes/content.ts';
import { decodeSavedText } from '../bytes/unicode.ts';
import type { Format } from '../formats/format.ts';

const TYPES_WITH_SIGNATURE =
  /^(pdf|rtf|(doc|xls|ppt)[xm]?|xlsb|od[tsp]|msg|pst|zip|7z|rar|t?gz|bz2|xz|png|jpe?g|gif|tiff?|webp|heic|mp4|wav)$/;
const TEXT_TYPES = /^(txt|csv|tsv|json|xml|html?|eml|mbox|ics|vcf)$/;
export const SALT_MARK = 'Salted__';
/** In base64 or in hex. */
const SALT_MARK_AS_TEXT = /^\s*(U2FsdGVkX1[89+/]|(0x)?53616[cC]7465645[fF]5[fF])/;
export const ENVELOPE_KEY_FIELD = 'encrypted_symmetric_key';
const ENVELOPE_PROBE_BYTES = 64 * 1024;
/** The value must look like real base64, so that a schema or a template does not count. */
const WRAPPED_KEY = new RegExp(String.raw`"${ENVELOPE_KEY_FIELD}"\s*:\s*"[\w+/\\-]{60}`);

export async function isEncryptedBlob(name: string, content: Content): Promise<boolean> {
  if (BLOB_EXTENSION.test(name)) return true;
  const head = await content.read(0, 64);
  if (isSalted(head) || isAesCrypt(head) || SALT_MARK_AS_TEXT.test(decodeSavedText(head))) return true;
  return isEnvelope(head, content);
}

/** `report.pdf.enc` becomes `report.pdf`. */
export function plainName(name: string): string {
  return name.replace(BLOB_EXTENSION, '');
}

/** The extension of the file inside, where the blob's name tells it and that type can be recognised. */
export function promisedType(name: string): { extension: string; isText: boolean } | undefined {
  const extension = /\.(\w+)$/.exec(plainName(name))?.[1]?.toLowerCase() ?? '';
  if (TYPES_WITH_SIGNATURE.test(extension)) return { extension, isText: false };
  // By itself, `.txt` may describe the base64 and not what is inside.
  return TEXT_TYPES.test(extension) && BLOB_EXTENSION.test(name) ? { extension, isText: true } : undefined;
}

export function isSalted(head: Buffer): boolean {
  return head.toString('latin1', 0, SALT_MARK.length) === SALT_MARK;
}

/** Its name, a version up to 3, and a byte that only version 0 uses. */
export function isAesCrypt(head: Buffer): boolean {
  const [version = 4, flags = 0] = head.subarray(3, 5);
  return head.toString('latin1', 0, 3) === 'AES' && version <= 3 && flags < (version === 0 ? 16 : 1);
}

/** Looks at both ends only: the key comes before or after the fields, which may be large. */
export async function isEnvelope(head: Buffer, content: Content): Promise<boolean> {
  if (!/^\s*(\[\s*)?\{\s*"/.test(decodeSavedText(head))) return false;
  for (const position of new Set([0, Math.max(0, content.size - ENVELOPE_PROBE_BYTES)])) {
    const probe = await content.read(position, ENVELOPE_PROBE_BYTES);
    if (WRAPPED_KEY.test(probe.toString('latin1').replaceAll('\0', ''))) return true;
  }
  return false;
}

/** Whether the content shows that it is not ciphertext, whatever it is called. */
export function isPlain(format: Format): boolean {
  return format.kind !== 'file' || format.certain;
}

export async function isBlob(name: string, content: Content, format: Format): Promise<boolean> {
  // A real PDF named .enc is no blob, but text may be ciphertext in base64.
  const nameCounts = !isPlain(format) || format.mediaType.startsWith('text/');
  return isEncryptedBlob(nameCounts ? name : '', content);
}

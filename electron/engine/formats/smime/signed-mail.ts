// PKCS#7 wraps whole messages and single documents alike. These tell the two apart.

import { readHeaderFields } from '../mime/header-fields.ts';
import { sniffText, typeBySignature } from '../signatures.ts';

const HEADER_BYTES = 64 * 1024;

/** Mail programs call the part smime.p7m. A name such as invoice.pdf.p7m is a document's, even as the only part. */
export function mayWrapMail(name: string, isOnlyPart: boolean): boolean {
  return /^(smime\.p7m)?$/i.test(name) || (isOnlyPart && !/\.\w{2,5}\.p7m$/i.test(name));
}

/** Whether signed content is MIME, rather than a file. */
export function isMimeEntity(content: Buffer): boolean {
  return readHeaderFields(content.subarray(0, HEADER_BYTES)).fields.has('content-type');
}

/** MIME, or prose that was signed without a header. */
export function isMailContent(content: Buffer): boolean {
  if (typeBySignature(content)) return false;
  const text = isMimeEntity(content) ? '' : sniffText(content)?.text;
  return text !== undefined && !/^\s*[<{]/.test(text);
}

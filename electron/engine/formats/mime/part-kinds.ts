import { LIMITS } from '../../limits.ts';
import { PROTECTED_MAIL } from '../format.ts';
import { type Entity, fileNameOf } from './entity.ts';
import type { Leaf } from './leaves.ts';

export function isBody({ mediaType, disposition, parent, index, fields, encoding }: Entity): boolean {
  const isResource =
    parent?.mediaType === 'multipart/related' &&
    index > 0 &&
    (fields.has('content-id') || fields.has('content-location'));
  const isText = mediaType === 'text/plain' || mediaType === 'text/html';
  return isText && disposition.value !== 'attachment' && !isResource && encoding !== 'uuencode';
}

export function isPkcs7({ mediaType }: Entity, name: string): boolean {
  return mediaType.endsWith('pkcs7-mime') || /\.p7m$/i.test(name);
}

export function explain({ mediaType, parent }: Entity, name: string): string | null {
  if (mediaType === 'application/x-microsoft-rpmsg-message' || /\.rpmsg$/i.test(name)) return PROTECTED_MAIL.rights;
  if (parent?.mediaType === 'multipart/encrypted') return PROTECTED_MAIL.pgp;
  if (mediaType === 'message/partial')
    return 'This is one piece of a message that was sent in several; it is not joined to the others.';
  return null;
}

/** A message of one part has no closing delimiter to miss, but base64 shows a cut by stopping inside a group. */
export async function endsMidGroup({ entity, content }: Leaf): Promise<boolean> {
  if (entity.parent || entity.encoding !== 'base64') return false;
  const tail = (await content.read(Math.max(0, content.size - 100), 100)).toString('latin1');
  const lastLine = tail.slice(tail.lastIndexOf('\n') + 1);
  return lastLine.length < 100 && lastLine.length % 4 !== 0 && /^[\w+/]+$/.test(lastLine);
}

/** A multipart that was wrongly put in base64. */
export function hidesParts({ entity, content }: Leaf): boolean {
  const isEncoded = entity.mediaType.startsWith('multipart/') && entity.encoding === 'base64';
  return isEncoded && content.size <= LIMITS.messageBytesInMemory;
}

/** Some programs name only the header of an AppleDouble pair, or only the pair. Empty for any other part. */
export function appleDoubleName({ parent, index }: Entity, headerName: string): string {
  if (parent?.mediaType !== 'multipart/appledouble') return '';
  return (index > 0 && headerName.replace(/^(?:\._|%)/, '')) || fileNameOf(parent, undefined);
}

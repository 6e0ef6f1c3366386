import type { Part } from '../format.ts';
import { linkPart } from '../web-link.ts';
import type { Entity } from './entity.ts';
import { decodeRawHeader, firstValue } from './header-fields.ts';
import { textParameter } from './parameters.ts';

/** The link to store for a part that only stands in for a file which is not in the message. */
export function standInFor(entity: Entity, name: string): Part | undefined {
  const { fields, mediaType, contentType, charset } = entity;
  const detachedTo = decodeRawHeader(firstValue(fields, 'x-mozilla-external-attachment-url'), charset);
  const altered = firstValue(fields, 'x-mozilla-altered');
  if (detachedTo || /^AttachmentDetached/i.test(altered)) return linkPart(name, detachedTo);
  if (mediaType === 'text/x-moz-deleted' || /^AttachmentDeleted/i.test(altered)) return deletedPart(name);
  if (mediaType !== 'message/external-body') return undefined;
  // RFC 2017 lets an address be broken across lines.
  const parameter = (key: string): string => textParameter(contentType, key, charset);
  const path = ['site', 'directory', 'name'].map(parameter).filter((piece) => piece !== '');
  return linkPart(name.split(/[\\/]/).at(-1) ?? '', parameter('url').replace(/\s/g, '') || path.join('/'));
}

/** Thunderbird puts "Deleted: " before the name. */
function deletedPart(name: string): Part {
  const label = name.replace(/^Deleted: ?/, '') || 'attachment';
  const note = `"${label}" was deleted from this message in Thunderbird. Only this note is stored.`;
  return {
    name: `${label}.txt`,
    mediaType: 'text/plain',
    isLink: true,
    warnings: [note],
    bytes: Buffer.from(`${note}\r\n`),
  };
}

import { createHash } from 'node:crypto';
import type { Part } from '../format.ts';
import { ID, TYPE } from '../mapi/tags.ts';
import { type PlacedAttachment, rtfToHtml } from '../rtf/html/rtf-to-html.ts';
import type { Picture } from '../rtf/pictures.ts';
import { rtfToText } from '../rtf/rtf-to-text.ts';
import { typeBySignature } from '../signatures.ts';
import { readAttachment } from './attachment.ts';
import type { Properties, StoredItem } from './properties.ts';

const NOT_PLACED = -1;
const CUT_PICTURE = "The message's body ends inside this picture, so it may be incomplete.";

/** All the words of a rich-text body, and its pictures. */
export function readRichBody(
  rtf: Buffer,
  item: StoredItem,
): { text: string; pictures: Iterable<Part>; whole: boolean } {
  const { text, pictures, whole } = rtfToText(rtf, item.codePage);
  return { text, pictures: partsOf(pictures), whole };
}

/** A picture that is drawn several times is one part. */
function* partsOf(pictures: Picture[]): Generator<Part> {
  const hashes = new Set<string>();
  for (const picture of pictures) {
    const bytes = picture.bytes();
    const hash = createHash('sha256').update(bytes).digest('hex');
    if (bytes.length === 0 || hashes.has(hash)) continue;
    hashes.add(hash);
    const name = `Picture ${hashes.size}.${typeBySignature(bytes)?.extension ?? picture.extension}`;
    yield { name, bytes, placedInBody: true, isFromBody: true, warnings: picture.isCut ? [CUT_PICTURE] : [] };
  }
}

/** Null if it shows nothing or is too long, and then the plain text serves better. */
export function richBodyAsHtml(rtf: Buffer, item: StoredItem): string | null {
  const { html, cut } = rtfToHtml(rtf, item.codePage, placedAttachmentsOf(item));
  return cut || html === '' ? null : html;
}

/** In the order of their places, which is how MS-OXRTFEX pairs them with the marks in the body. */
function placedAttachmentsOf(item: StoredItem): PlacedAttachment[] {
  const placeOf = (properties: Properties): number => properties.integer(ID.renderingPosition) ?? 0;
  return item.attachments
    .filter((properties) => placeOf(properties) !== NOT_PLACED && !properties.row(ID.attachHidden, TYPE.boolean)?.[8])
    .sort((first, second) => placeOf(first) - placeOf(second))
    .map((properties) => {
      const { name, bytes, placedInBody } = readAttachment(properties, item).part ?? {};
      const isPicture =
        placedInBody && Buffer.isBuffer(bytes) && typeBySignature(bytes)?.mediaType.startsWith('image/');
      return { name: name || 'Attachment', picture: isPicture ? bytes : undefined };
    });
}

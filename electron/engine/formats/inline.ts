import type { Message } from '../../contract/item.ts';
import type { Part } from './format.ts';
import { unescapeHex } from './text/charsets.ts';

/** Attributes and styles that draw an image. A mere link (`href`) to one does not show it. */
const IMAGE_REFERENCE =
  /(?:\b(?:src|background|poster)\s{0,20}=|\burl\()\s{0,20}(?:"([^"<>]{1,2000})"|'([^'<>]{1,2000})'|([^\s"'<>()]{1,2000}))/gi;

/** Tells whether a part is an image that the message's body shows. What the sender marked as inline has no say. */
export function shownInBody(message: Message): (part: Omit<Part, 'bytes'>, mediaType: string) => boolean {
  let references: Set<string> | undefined;
  return (part, mediaType) => {
    const isOfficeDrawing = mediaType === 'application/gzip' && /\.[ew]mz$/i.test(part.name);
    if (!mediaType.startsWith('image/') && !isOfficeDrawing) return false;
    if (part.placedInBody) return true;
    references ??= imageReferences(message.html ?? '');
    const { contentId, contentLocation, name } = part;
    // Outlook finds an image by its file name when it has no id.
    const names = contentId ? [`cid:${contentId}`] : [name && `cid:${name}`, name];
    return [...names, contentLocation].some((candidate) => candidate && references?.has(canonical(candidate)));
  };
}

function imageReferences(html: string): Set<string> {
  const references = new Set<string>();
  for (const [, doubleQuoted, singleQuoted, bare] of html.matchAll(IMAGE_REFERENCE)) {
    references.add(canonical(doubleQuoted ?? singleQuoted ?? bare ?? ''));
  }
  return references;
}

function canonical(reference: string): string {
  return unescapeHex(Buffer.from(reference).toString('latin1'), '%')
    .replace(/&quot;|[<>]/g, '')
    .replaceAll('&amp;', '&')
    .trim()
    .toLowerCase();
}

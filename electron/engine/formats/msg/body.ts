import { isAscii, isUtf8 } from 'node:buffer';
import type { Message } from '../../../contract/item.ts';
import { LIMITS } from '../../limits.ts';
import type { Part, PartSink } from '../format.ts';
import { UTF_8 } from '../mapi/code-pages.ts';
import { decompressRtf, MOST_RTF_BYTES } from '../mapi/compressed-rtf.ts';
import { ID } from '../mapi/tags.ts';
import { holdsMoreThanFlow, originOf, RTF_HEADER_BYTES, readRtfBody } from '../rtf/read-body.ts';
import { decodeText } from '../text/charsets.ts';
import { htmlOnlyText, linesBeyond } from '../text/html-only-text.ts';
import { htmlToText } from '../text/html-to-text.ts';
import type { StoredItem } from './properties.ts';

/** A plain body up to this long may only point to the HTML one. */
const LONGEST_PLACEHOLDER = 300;
const META_SEARCH_BYTES = 4096;
const TOO_LONG =
  `The body was read only up to the limit of ${LIMITS.textCharacters / 1e6} million characters ` +
  `or ${MOST_RTF_BYTES / 2 ** 20} MiB of RTF.`;

export interface Body extends Pick<Message, 'text' | 'html' | 'htmlOnlyText'> {
  /** Those that a rich-text body holds within itself. */
  pictures: Iterable<Part>;
}

export async function bodyOf(item: StoredItem, sink: PartSink): Promise<Body> {
  const plain = item.properties.text(ID.body);
  const hasPlain = /\S/.test(plain);
  const stored = storedHtml(item);
  const compressed = item.properties.bytes(ID.compressedRtf) ?? Buffer.alloc(0);
  const header = decompressRtf(compressed.subarray(0, RTF_HEADER_BYTES));
  const origin = header && originOf(header);
  // With attachments the HTML also tells which images the body shows.
  const needsNoHtml = hasPlain && sink.textSuffices && item.attachments.length === 0;
  const plainSuffices = needsNoHtml && plain.length > LONGEST_PLACEHOLDER;
  const isRtfTheBody = compressed.length > 0 && !stored && !plainSuffices && (!hasPlain || origin === 'html');

  const rtf = isRtfTheBody || origin === 'rich' ? decompressRtf(compressed) : null;
  if (isRtfTheBody && !rtf) sink.incomplete('The body could not be read: its compressed RTF is damaged.');
  const flow = isRtfTheBody && rtf ? readRtfBody(rtf, item.codePage) : undefined;
  const html = stored || (flow?.isHtml ? flow.content : null);
  const text = (hasPlain ? plain : html ? htmlToText(html) : (flow?.content ?? '')).replaceAll('\r\n', '\n');

  const isRich = rtf && origin === 'rich' && !flow?.isHtml;
  const rich = isRich && holdsMoreThanFlow(rtf) ? await import('./rich-body.ts') : undefined;
  const more = rtf && rich?.readRichBody(rtf, item);
  if (rtf?.length === MOST_RTF_BYTES || flow?.whole === false || more?.whole === false) sink.incomplete(TOO_LONG);

  const moreText = html ? hasPlain && htmlOnlyText(plain, html) : more && linesBeyond(text, more.text);
  const isShown = isRich && !html && !sink.textSuffices;
  // Stored fingerprints leave out the HTML that was not needed, even if it was read for its words.
  const keptHtml = needsNoHtml && !stored ? null : html;
  return {
    text,
    html: isShown ? (await import('./rich-body.ts')).richBodyAsHtml(rtf, item) : keptHtml,
    ...(moreText && { htmlOnlyText: moreText }),
    pictures: more?.pictures ?? [],
  };
}

function storedHtml({ properties, codePage, internetCodePage }: StoredItem): string {
  const bytes = properties.bytes(ID.html);
  if (!bytes) return properties.text(ID.html);
  const declared = /<meta[^<>]{1,200}charset=["']?([\w-]+)/i.exec(bytes.toString('latin1', 0, META_SEARCH_BYTES))?.[1];
  const charset = !isAscii(bytes) && isUtf8(bytes) ? UTF_8 : (internetCodePage ?? declared ?? codePage);
  const html = decodeText(bytes, charset);
  return html.includes('\0') ? html.replaceAll('\0', '') : html;
}

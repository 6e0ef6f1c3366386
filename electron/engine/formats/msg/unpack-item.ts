import { isAscii, isUtf8 } from 'node:buffer';
import type { Message } from '../../../contract/item.ts';
import { LIMITS } from '../../limits.ts';
import type { Storage } from '../compound-file/structures.ts';
import type { Part, PartSink } from '../format.ts';
import { PROTECTED_MAIL } from '../format.ts';
import { UTF_8 } from '../mapi/code-pages.ts';
import { decompressRtf, MOST_RTF_BYTES } from '../mapi/compressed-rtf.ts';
import { type RtfBody, readRtf } from '../mapi/rtf.ts';
import { ID } from '../mapi/tags.ts';
import { decodeText } from '../text/charsets.ts';
import { htmlOnlyText } from '../text/html-only-text.ts';
import { htmlToText } from '../text/html-to-text.ts';
import { addFile } from '../wrappers/add-file.ts';
import { readAttachment } from './attachment.ts';
import { envelopeOf } from './envelope.ts';
import type { StoredItem } from './properties.ts';
import { storedItem } from './properties.ts';

const RTF_HEADER_BYTES = 256;
/** A plain body up to this long may only point to the HTML one. */
const LONGEST_PLACEHOLDER = 300;
const META_SEARCH_BYTES = 4096;
const TOO_LONG =
  `The body was read only up to the limit of ${LIMITS.textCharacters / 1e6} million characters ` +
  `or ${MOST_RTF_BYTES / 2 ** 20} MiB of RTF.`;

const PLAIN_MAIL = /^(|ipm|ipm\.note|ipm\.note\.(smime|secure).*|ipm\.microsoft mail\.note)$/i;
const SECURE_CLASS = /\.(smime|secure)(\.|$)/i;
const SECURE_MEDIA_TYPE = /^(multipart\/signed|application\/(x-)?pkcs7-mime)$/;
const MOST_PROBLEMS = 10;

/** Describes the item that a .msg file's tree holds, and adds its attachments. */
export async function unpackItem(root: Storage, sink: PartSink): Promise<void> {
  const item = storedItem(root);
  if (sink.envelopeSuffices) return sink.describe({ ...envelopeOf(item), text: '', html: null, fields: [] });
  const messageClass = item.properties.line(ID.messageClass);
  const fields = PLAIN_MAIL.test(messageClass)
    ? []
    : (await import('./fields.ts')).fieldsOf(messageClass, item.properties);
  const message: Message = { ...envelopeOf(item), ...bodyOf(item, sink), fields };
  sink.describe(message);

  let problems = 0;
  for (const properties of item.attachments) {
    const { part, problem } = readAttachment(properties, item);
    if (problem && ++problems <= MOST_PROBLEMS) sink.incomplete(problem);
    if (!part) continue;

    if (item.attachments.length === 1 && !problem && isSecure(messageClass, part, message)) {
      const { unwrapSecureMime } = await import('../smime/unwrap.ts');
      const body = await unwrapSecureMime(part.bytes, sink, part.name);
      if (body)
        sink.describe({ ...message, ...body, text: body.text || message.text, html: body.html ?? message.html });
    } else {
      if (isRightsProtected(part)) sink.incomplete(PROTECTED_MAIL.rights);
      await addFile(sink, part);
    }
  }
  if (problems > MOST_PROBLEMS) sink.incomplete(`${problems - MOST_PROBLEMS} more attachments are damaged or missing.`);
}

/** Converters lose the class. But beside a body, an attachment with a name of its own is not the message itself. */
function isSecure(messageClass: string, part: Part, { text }: Message): part is Part & { bytes: Buffer } {
  const mayBeMessage = text.trim() === '' || /^(smime\.\w+)?$/i.test(part.name);
  const isDeclared = SECURE_CLASS.test(messageClass) || (mayBeMessage && SECURE_MEDIA_TYPE.test(part.mediaType ?? ''));
  return isDeclared && !part.isLink;
}

function isRightsProtected({ name, mediaType }: Part): boolean {
  return mediaType === 'application/x-microsoft-rpmsg-message' || /^message(_v\d+)?\.rpmsg$/i.test(name);
}

function bodyOf(item: StoredItem, sink: PartSink): Pick<Message, 'text' | 'html' | 'htmlOnlyText'> {
  const plain = item.properties.text(ID.body);
  const hasPlain = /\S/.test(plain);
  const stored = storedHtml(item);
  // With attachments the HTML also tells which images the body shows.
  const plainSuffices =
    hasPlain && plain.length > LONGEST_PLACEHOLDER && sink.textSuffices && item.attachments.length === 0;
  const rtf = stored || plainSuffices ? null : rtfBody(item, hasPlain, sink);
  const html = stored || (rtf?.isHtml ? rtf.content : null);
  const text = hasPlain ? plain : html ? htmlToText(html) : (rtf?.content ?? '');
  const more = hasPlain && html && htmlOnlyText(plain, html);
  return { text: text.replaceAll('\r\n', '\n'), html, ...(more && { htmlOnlyText: more }) };
}

function storedHtml({ properties, codePage, internetCodePage }: StoredItem): string {
  const bytes = properties.bytes(ID.html);
  if (!bytes) return properties.text(ID.html);
  const declared = /<meta[^<>]{1,200}charset=["']?([\w-]+)/i.exec(bytes.toString('latin1', 0, META_SEARCH_BYTES))?.[1];
  const charset = !isAscii(bytes) && isUtf8(bytes) ? UTF_8 : (internetCodePage ?? declared ?? codePage);
  const html = decodeText(bytes, charset);
  return html.includes('\0') ? html.replaceAll('\0', '') : html;
}

/** Beside a plain body, RTF is worth reading only for the HTML it may wrap. */
function rtfBody({ properties, codePage }: StoredItem, hasPlain: boolean, sink: PartSink): RtfBody | null {
  const compressed = properties.bytes(ID.compressedRtf);
  if (!compressed?.length) return null;
  if (hasPlain && !decompressRtf(compressed.subarray(0, RTF_HEADER_BYTES))?.includes('\\fromhtml')) return null;

  const rtf = decompressRtf(compressed);
  if (!rtf) sink.incomplete('The body could not be read: its compressed RTF is damaged.');
  const body = rtf && readRtf(rtf, codePage);
  if (body && (!body.whole || rtf.length === MOST_RTF_BYTES)) sink.incomplete(TOO_LONG);
  return body;
}

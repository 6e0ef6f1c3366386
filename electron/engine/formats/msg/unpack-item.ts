import type { Message } from '../../../contract/item.ts';
import { counted } from '../../../contract/wording.ts';
import type { Storage } from '../compound-file/structures.ts';
import type { Part, PartSink } from '../format.ts';
import { PROTECTED_MAIL } from '../format.ts';
import { ID } from '../mapi/tags.ts';
import { replyFactsOfItem } from '../reply-headers.ts';
import { addFile } from '../wrappers/add-file.ts';
import { readAttachment } from './attachment.ts';
import { bodyOf } from './body.ts';
import { envelopeOf } from './envelope.ts';
import { storedItem } from './properties.ts';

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
  const { pictures, ...words } = await bodyOf(item, sink);
  const message: Message = { ...envelopeOf(item), ...replyFactsOfItem(item.properties), ...words, fields };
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
  if (problems > MOST_PROBLEMS)
    sink.incomplete(`${counted(problems - MOST_PROBLEMS, 'more attachment')} could not be read.`);
  for (const picture of pictures) await sink.add(picture);
}

/** Converters lose the class. But PKCS#7 beside a body is an attachment, and must not replace that body. */
function isSecure(messageClass: string, part: Part, { text }: Message): part is Part & { bytes: Buffer } {
  const mayBeMessage = text.trim() === '' || part.mediaType === 'multipart/signed';
  const isDeclared = SECURE_CLASS.test(messageClass) || (mayBeMessage && SECURE_MEDIA_TYPE.test(part.mediaType ?? ''));
  return isDeclared && !part.isLink;
}

function isRightsProtected({ name, mediaType }: Part): boolean {
  return mediaType === 'application/x-microsoft-rpmsg-message' || /^message(_v\d+)?\.rpmsg$/i.test(name);
}

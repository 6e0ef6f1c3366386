import type { Message } from '../../../contract/message.ts';
import type { Storage } from '../compound-file/storage.ts';
import type { Part, PartSink } from '../format.ts';
import { PROTECTED_MAIL } from '../smime/explanations.ts';
import { readAttachment } from './attachment.ts';
import { bodyOf } from './body.ts';
import { envelopeOf } from './envelope.ts';
import { fieldsOf } from './fields.ts';
import { interpret } from './interpret.ts';
import { storedItem } from './stored-item.ts';

const SECURE_CLASS = /\.(smime|secure)(\.|$)/i;
const SECURE_MEDIA_TYPE = /^(multipart\/signed|application\/(x-)?pkcs7-mime)$/;
const MOST_PROBLEMS = 10;

/** Describes the item that a .msg file's tree holds, and adds its attachments. */
export async function unpackItem(root: Storage, sink: PartSink): Promise<void> {
  const item = storedItem(root);
  const data = interpret(item);
  const messageClass = data.messageClass ?? '';
  const message: Message = {
    ...envelopeOf(data, item.properties),
    ...bodyOf(item, sink),
    fields: fieldsOf(messageClass, item.properties),
  };
  sink.describe(message);

  let problems = 0;
  for (const [index, properties] of item.attachments.entries()) {
    const { part, problem } = readAttachment(data.attachments?.[index] ?? { dataType: null }, properties, item);
    if (problem && ++problems <= MOST_PROBLEMS) sink.incomplete(problem);
    if (!part) continue;

    if (item.attachments.length === 1 && !problem && isSecure(messageClass, part)) {
      const { unwrapSecureMime } = await import('../smime/unwrap.ts');
      const body = await unwrapSecureMime(part.bytes, sink);
      if (body) sink.describe({ ...message, text: body.text || message.text, html: body.html ?? message.html });
    } else {
      if (isRightsProtected(part)) sink.incomplete(PROTECTED_MAIL.rights);
      await sink.add(part);
    }
  }
  if (problems > MOST_PROBLEMS) sink.incomplete(`${problems - MOST_PROBLEMS} more attachments are damaged or missing.`);
}

function isSecure(messageClass: string, part: Part): part is Part & { bytes: Buffer } {
  return !part.isLink && (SECURE_CLASS.test(messageClass) || SECURE_MEDIA_TYPE.test(part.mediaType ?? ''));
}

function isRightsProtected({ name, mediaType }: Part): boolean {
  return mediaType === 'application/x-microsoft-rpmsg-message' || /^message(_v\d+)?\.rpmsg$/i.test(name);
}

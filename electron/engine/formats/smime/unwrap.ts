import { bufferContent } from '../../bytes/content.ts';
import type { PartSink } from '../format.ts';
import type { BodyText } from '../mime/body.ts';
import { EntityWalker } from '../mime/entity-walker.ts';
import { addFile } from '../wrappers/add-file.ts';
import { mayWrapMail } from './signed-mail.ts';

const DER_SEQUENCE = 0x30;

/**
 * Unpacks the single attachment of a signed or encrypted Outlook message, which is MIME or bare PKCS#7. Gives the real
 * body, or null when there is none to read.
 */
export async function unwrapSecureMime(bytes: Buffer, sink: PartSink, name = ''): Promise<BodyText | null> {
  const walker = new EntityWalker(sink, false);
  const part = { name: /\.\w+$/.test(name) ? name : 'smime.p7m', mediaType: 'application/pkcs7-mime' };
  const isMime = bytes[0] !== DER_SEQUENCE && /^\s*[!-9;-~]+:/.test(bytes.toString('latin1', 0, 256));
  if (isMime) await walker.unpack(bufferContent(bytes.subarray(bytes.findIndex((byte) => byte > 0x20))));
  else if (mayWrapMail(name, true)) await walker.unwrap(part, bytes);
  else await addFile(sink, { ...part, bytes });
  const body = walker.body.finish();
  return body.text === '' && body.html === null ? null : body;
}

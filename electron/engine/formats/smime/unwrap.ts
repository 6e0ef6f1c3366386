import { bufferContent } from '../../bytes/content.ts';
import type { PartSink } from '../format.ts';
import type { BodyText } from '../mime/body.ts';
import { EntityWalker } from '../mime/entity-walker.ts';

const DER_SEQUENCE = 0x30;

/**
 * Unpacks the single attachment of a signed or encrypted Outlook message, which is MIME or bare PKCS#7. Gives the real
 * body, or null when there is none to read.
 */
export async function unwrapSecureMime(bytes: Buffer, sink: PartSink): Promise<BodyText | null> {
  const walker = new EntityWalker(sink, false);
  const isMime = bytes[0] !== DER_SEQUENCE && /^\s*[!-9;-~]+:/.test(bytes.toString('latin1', 0, 256));
  if (isMime) await walker.unpack(bufferContent(bytes.subarray(bytes.findIndex((byte) => byte > 0x20))));
  else await walker.unwrap({ name: 'smime.p7m', mediaType: 'application/pkcs7-mime' }, bytes, true);
  const body = walker.body.finish();
  return body.text === '' && body.html === null ? null : body;
}

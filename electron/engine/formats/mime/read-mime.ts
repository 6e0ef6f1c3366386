import { bufferContent, CHUNK_BYTES, type Content } from '../../bytes/content.ts';
import type { PartSink } from '../format.ts';
import { LOOKAHEAD_BYTES, sliceContent } from '../sliding-window.ts';
import { readHeaderFields } from './header-fields.ts';
import { envelopeOf } from './headers.ts';
import { CUT_SHORT } from './leaves.ts';
import { asMailBytes, preludeOf } from './saved-text.ts';
import { Unpacker } from './unpacker.ts';

/** Up to this size one read is cheaper than a read for each part. */
const READ_AT_ONCE_BYTES = 2 * CHUNK_BYTES;

/** Reads an .eml or .emlx file. */
export async function readMime(file: Content, sink: PartSink): Promise<void> {
  const saved = file.size <= READ_AT_ONCE_BYTES ? bufferContent(await file.read(0, file.size)) : file;
  const { content, transcoded } = await asMailBytes(saved);
  const head = await content.read(0, LOOKAHEAD_BYTES);
  const prelude = preludeOf(head);
  const { fields } = readHeaderFields(head.subarray(prelude.length));
  if (fields.size === 0 && prelude.length === 0) throw new Error('it does not begin with a mail header');

  const unpacker = new Unpacker(sink, transcoded);
  const statedEnd = prelude.emlx ? prelude.emlx.start + prelude.emlx.size : content.size;
  if (statedEnd > content.size) unpacker.incomplete(CUT_SHORT);
  // Without a header, the empty line that ends it is not part of the prelude.
  const start = fields.size === 0 ? prelude.length - 1 : prelude.length;
  try {
    await unpacker.unpack(sliceContent(content, start, Math.max(start, Math.min(statedEnd, content.size))));
  } finally {
    sink.describe({ ...envelopeOf(fields, unpacker.charset), ...unpacker.body.finish(), fields: [] });
  }
}

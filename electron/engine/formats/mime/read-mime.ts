import { bufferContent, CHUNK_BYTES, type Content } from '../../bytes/content.ts';
import type { PartSink } from '../format.ts';
import { replyFactsOf } from '../reply-headers.ts';
import { LOOKAHEAD_BYTES, sliceContent } from '../sliding-window.ts';
import { EntityWalker } from './entity-walker.ts';
import { type HeaderFields, readHeaderFields } from './header-fields.ts';
import { envelopeOf } from './headers.ts';
import { CUT_SHORT } from './leaves.ts';
import { asMailBytes, preludeOf } from './sniff-mail.ts';

/** Up to this size one read is cheaper than a read for each part. */
const READ_AT_ONCE_BYTES = 2 * CHUNK_BYTES;
const PLIST_BYTES = 16 * 1024;

/** Reads an .eml or .emlx file. */
export async function readMime(file: Content, sink: PartSink): Promise<void> {
  const saved = file.size <= READ_AT_ONCE_BYTES ? bufferContent(await file.read(0, file.size)) : file;
  const { content, transcoded } = await asMailBytes(saved);
  const head = await content.read(0, LOOKAHEAD_BYTES);
  const prelude = preludeOf(head);
  const { fields, start } = locateHeader(head, prelude.length);
  // Raw 8-bit text in a header is read in the body's character set.
  if (sink.envelopeSuffices && [...fields.values()].flat().every((value) => /^[\t -~]*$/.test(value))) {
    return sink.describe({ ...envelopeOf(fields, undefined), text: '', html: null, fields: [] });
  }

  const walker = new EntityWalker(sink, transcoded);
  const end = prelude.emlx ? await emlxEnd(content, prelude.emlx.start + prelude.emlx.size) : content.size;
  if (end > content.size) walker.incomplete(CUT_SHORT);
  try {
    await walker.unpack(sliceContent(content, start, Math.max(start, Math.min(end, content.size))));
  } finally {
    sink.describe({
      ...envelopeOf(fields, walker.charset),
      ...replyFactsOf(fields),
      ...walker.body.finish(),
      fields: [],
    });
  }
}

function locateHeader(head: Buffer, start: number): { fields: HeaderFields; start: number } {
  const { fields } = readHeaderFields(head.subarray(start));
  if (fields.size > 0) return { fields, start };
  // Some servers put a title above the header.
  const secondLine = head.indexOf('\n', start) + 1;
  const belowTitle = readHeaderFields(head.subarray(secondLine)).fields;
  if (belowTitle.has('from')) return { fields: belowTitle, start: secondLine };
  if (start === 0) throw new Error('it does not begin with a mail header');
  // The header is empty, and the line break before the body ends it.
  return { fields, start: start - 1 };
}

/** Apple Mail appends a property list. Finding it is surer than the count, which a change of line ends spoils. */
async function emlxEnd(content: Content, statedEnd: number): Promise<number> {
  const tailStart = Math.max(0, content.size - PLIST_BYTES);
  const tail = (await content.read(tailStart, PLIST_BYTES)).toString('latin1');
  const plist = tail.trimEnd().endsWith('</plist>') ? tail.lastIndexOf('<?xml') : -1;
  return plist < 0 || statedEnd === content.size ? statedEnd : tailStart + plist;
}

import CFB from 'cfb';
import { bufferContent } from '../../bytes/content.ts';
import { officeProtection } from '../../crypto/documents/signs.ts';
import { isCompoundFile } from '../../formats/compound-file/structures.ts';
import type { TextReader, TextSink } from '../text-sink.ts';
import { PasswordNeeded } from '../text-sink.ts';
import { readDoc } from './doc.ts';
import { readPpt } from './ppt.ts';

/** Word, Excel and PowerPoint before 2007, and later ones that are encrypted but open without a password. */
export const readCompoundDocument: TextReader = async ({ content, ...file }, sink) => {
  const bytes = await content.read(0, content.size);
  if (!(await officeProtection(content))) return readStreams(bytes, sink);
  const result = await (await import('../../crypto/documents/office.ts')).decryptWithoutPassword(bytes);
  if (result.outcome !== 'opened') throw new PasswordNeeded();
  const plain = Buffer.from(result.bytes);
  if (isCompoundFile(plain)) return readStreams(plain, sink);
  await (await import('./zipped-document.ts')).readZippedDocument({ ...file, content: bufferContent(plain) }, sink);
};

async function readStreams(file: Buffer, sink: TextSink): Promise<void> {
  const container = CFB.parse(file);
  // Only at the root: further down are embedded documents, with streams of the same names.
  const stream = (name: string): Buffer | undefined => {
    const bytes = CFB.find(container, `/${name}`)?.content;
    return bytes && (Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes));
  };
  if (stream('EncryptedSummary')) throw new PasswordNeeded();

  const [document, workbook, slides] = ['WordDocument', 'Workbook', 'PowerPoint Document'].map(stream);
  if (document) readDoc(document, stream, sink);
  else if (workbook) (await import('./sheets/binary-workbook.ts')).readBinaryWorkbook(file, sink);
  else if (slides) readPpt(slides, sink);
}

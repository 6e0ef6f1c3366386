import CFB from 'cfb';
import { PasswordNeeded } from '../text-limits.ts';
import type { TextReader } from '../text-sink.ts';
import { readDoc } from './doc.ts';
import { readPpt } from './ppt.ts';
import { readXls } from './xls.ts';

/** Word, Excel and PowerPoint before 2007. */
export const readCompoundDocument: TextReader = async ({ content }, sink) => {
  const container = CFB.parse(await content.read(0, content.size));
  // Only at the root: further down are embedded documents, with streams of the same names.
  const stream = (name: string): Buffer | undefined => {
    const bytes = CFB.find(container, `/${name}`)?.content;
    return bytes && (Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes));
  };
  if (stream('EncryptedPackage') || stream('EncryptedSummary')) throw new PasswordNeeded();

  const [document, workbook, slides] = ['WordDocument', 'Workbook', 'PowerPoint Document'].map(stream);
  if (document) readDoc(document, stream, sink);
  else if (workbook) readXls(workbook, sink);
  else if (slides) readPpt(slides, sink);
};

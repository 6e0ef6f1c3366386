import CFB from 'cfb';
import type { TextReader } from '../text-sink.ts';
import { PasswordNeeded } from '../text-sink.ts';
import { readDoc } from './doc.ts';
import { readPpt } from './ppt.ts';

const FILE_PASSWORD = 0x2f;

/** Word, Excel and PowerPoint before 2007. */
export const readCompoundDocument: TextReader = async ({ content }, sink) => {
  const file = await content.read(0, content.size);
  const container = CFB.parse(file);
  // Only at the root: further down are embedded documents, with streams of the same names.
  const stream = (name: string): Buffer | undefined => {
    const bytes = CFB.find(container, `/${name}`)?.content;
    return bytes && (Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes));
  };
  if (stream('EncryptedPackage') || stream('EncryptedSummary')) throw new PasswordNeeded();

  const [document, workbook, slides] = ['WordDocument', 'Workbook', 'PowerPoint Document'].map(stream);
  if (workbook && hasPassword(workbook)) throw new PasswordNeeded();
  if (document) readDoc(document, stream, sink);
  else if (workbook) (await import('./sheets/binary-workbook.ts')).readBinaryWorkbook(file, sink);
  else if (slides) readPpt(slides, sink);
};

/** The record that says so is among a workbook's first three. Each starts with its type and its length. */
function hasPassword(records: Buffer, left = 3): boolean {
  if (left === 0 || records.length < 4) return false;
  return (
    records.readUInt16LE(0) === FILE_PASSWORD || hasPassword(records.subarray(4 + records.readUInt16LE(2)), left - 1)
  );
}

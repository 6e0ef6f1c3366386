import { MANY_CORES, printTable, withScratchFolder } from './support.ts';
import { corpusIn, peaksOfAdd, writePhotoMail, writeVariedMail } from './varied-mail.ts';

/** On a share, inputs are read before their turn, and wait in memory. */
const ENVIRONMENT = { ...MANY_CORES, INTRAY_SHARED_LIBRARY: '1' };

/** Peak memory of one very large `add` that holds as much at once as it ever does. Options: --corpus FOLDER. */
export default async function batchMemory(args: string[]) {
  const corpus = corpusIn(args);
  const writeMessages = (folder, count) => writeVariedMail(corpus, 'msg', folder, count);
  const batches = [
    { label: '.eml files with a photo', count: 800, write: writePhotoMail },
    ...(corpus ? [{ label: '.msg files', count: 46_000, write: writeMessages }] : []),
  ];

  const rows = [];
  for (const { label, count, write } of batches) {
    await withScratchFolder(async (inputs) => {
      write(inputs, count);
      rows.push({ Batch: `${count} ${label}`, ...(await peaksOfAdd(inputs, count, ENVIRONMENT)) });
    });
  }
  printTable(rows);
}

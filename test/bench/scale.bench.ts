import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterSync, printTable, withScratchFolder } from './support.ts';
import { corpusIn, measureAdd, writePhotoMail, writeVariedMail } from './varied-mail.ts';

/** Whether time per input and memory stay flat as a batch grows. */
export default async function bench(args: string[]) {
  const corpus = corpusIn(args);
  const batches = [
    ...[1000, 10_000].map((count) => ({ label: 'files of one name', count, write: writeNamesakes })),
    { label: '.eml files with a photo', count: 800, write: writePhotoMail },
    ...(corpus ? [1500, 15_000] : []).map((count) => ({
      label: '.msg files',
      count,
      write: (folder, count) => writeVariedMail(corpus, 'msg', folder, count),
    })),
  ];

  const rows = [];
  for (const { label, count, write } of batches) {
    await withScratchFolder(async (inputs) => {
      write(inputs, count);
      for (const runtime of ['node', 'electron']) {
        const { seconds, megabytes } = await withScratchFolder(
          afterSync((library) => measureAdd(runtime, inputs, library, count)),
        );
        const each = ((seconds * 1000) / count).toFixed(2);
        rows.push({ Batch: `${count} ${label}`, Runtime: runtime, 'ms each': each, 'Peak MB': Math.round(megabytes) });
      }
    });
  }
  printTable(rows);
}

function writeNamesakes(folder: string, count: number) {
  for (let index = 0; index < count; index++) {
    mkdirSync(join(folder, `${index}`));
    writeFileSync(join(folder, `${index}`, 'image.png'), `image ${index}`);
  }
}

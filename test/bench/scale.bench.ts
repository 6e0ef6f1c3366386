import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND_LINE } from '../../electron/tooling/build.ts';
import { measureIntray, median, printTable, withScratchFolder } from './support.ts';
import { corpusIn, measureAdd, writeVariedMail } from './varied-mail.ts';

/** Whether time per input and memory stay flat as a batch grows, and how soon `list` answers. */
export default async function bench(args: string[]) {
  await listStartUp();
  const corpus = corpusIn(args);
  const batches = [
    ...[1000, 10_000].map((count) => ({ label: 'files of one name', count, write: writeNamesakes })),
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
        execFileSync('sync');
        const { seconds, megabytes } = await withScratchFolder((library) =>
          measureAdd(runtime, inputs, library, count),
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

function listStartUp() {
  return withScratchFolder(async (library) => {
    await measureIntray('node', ['add', 'test/samples', '--library', library]);
    const contenders = [
      ['-e', '0'],
      [COMMAND_LINE, 'list', '--library', library],
    ];
    const rounds = Array.from({ length: 60 }, () =>
      contenders.map((args) => {
        const started = performance.now();
        if (spawnSync(process.execPath, args).status !== 0) throw new Error(`node ${args.join(' ')} failed.`);
        return performance.now() - started;
      }),
    );
    const [node, list] = contenders.map((_, index) => median(rounds.map((times) => times[index])));
    printTable([
      { 'node -e 0, ms': node.toFixed(1), 'intray list, ms': list.toFixed(1), Ratio: (list / node).toFixed(2) },
    ]);
  });
}

import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Library } from '../../electron/engine/storage/library.ts';
import { COMMAND_LINE } from '../../electron/tooling/build.ts';
import { noise } from '../support/blob-fixture.ts';
import { writeEntry } from '../support/catalogue-entries.ts';
import { compare, measure, measureIntray, withScratchFolder } from './support.ts';

const NOISE = `openssl enc -aes-256-ctr -K ${'1'.repeat(64)} -iv ${'2'.repeat(32)} < /dev/zero 2> /dev/null`;

/** ZIP export beside `zip`, and verify beside `sha256sum -c`. Options: --files N, --gb N, --rounds N; 0 skips a case. */
export default async function archive(args: string[]) {
  const number = (value: string) => ({ type: 'string', default: value }) as const;
  const options = { files: number('100000'), gb: number('5'), rounds: number('3') };
  const { values } = parseArgs({ args, options, strict: false });
  const [files, gigabytes, rounds] = [values.files, values.gb, values.rounds].map(Number);
  console.log('The files are in the page cache, and every time includes starting the program and flushing.\n');

  if (files > 0) await race(`${files} files of 1 to 16 kB, half text`, rounds, (root) => addSmallFiles(root, files));
  if (gigabytes > 0) {
    await race(`One file of ${gigabytes} GB that does not compress`, rounds, (root) =>
      addLargeFile(root, `${NOISE} | head -c ${Math.round(gigabytes * 1e9)}`),
    );
    await race(`One file of ${gigabytes / 10} GB of base64, as in a mailbox`, rounds, (root) =>
      addLargeFile(root, `${NOISE} | base64 | head -c ${Math.round(gigabytes * 1e8)}`),
    );
  }
}

function race(title: string, rounds: number, fill: (root: string) => unknown) {
  return withScratchFolder(async (inputs) => {
    const [root, sums, zip] = ['library', 'sums', 'library.zip'].map((name) => join(inputs, name));
    mkdirSync(root);
    await fill(root);
    const library = Library.open(root);
    const lines = library.catalogue.database
      .prepare("SELECT sha256 || '  ' || path || char(10) FROM items")
      .pluck()
      .all();
    library.close();
    writeFileSync(sums, lines.join(''));
    execFileSync('sync', ['-f', root]);

    const exportTo = (runtime, path: string) =>
      measureIntray(runtime, ['export', path, '--format', 'zip', '--library', root]);
    const zipWith = (flags: string) => (folder: string) =>
      measure('sh', ['-c', `zip ${flags} "$0" * && sync "$0"`, join(folder, 'out.zip')], { cwd: root });

    console.log(`${title}\n`);
    await compare(
      {
        'intray export, Node': (folder) => exportTo('node', join(folder, 'out.zip')),
        'intray export, Electron': (folder) => exportTo('electron', join(folder, 'out.zip')),
        'zip -r': zipWith('-qr'),
        'zip -r -0': zipWith('-qr0'),
        'intray verify, Node': () => measureIntray('node', ['verify', '--library', root]),
        'intray verify, Electron': () => measureIntray('electron', ['verify', '--library', root]),
        'sha256sum -c': () => measure('sha256sum', ['-c', '--quiet', sums], { cwd: root }),
      },
      rounds,
    );

    // This is also the one check of ZIP64 at its real sizes.
    await exportTo('node', zip);
    console.log((await measure('unzip', ['-tq', zip])).stdout.replace(zip, 'the export'));
    await compare(
      {
        'intray verify ARCHIVE, Node': () => measureIntray('node', ['verify', zip]),
        'intray import, Node': (folder) => measureIntray('node', ['import', zip, '--no-text', '--library', folder]),
      },
      1,
    );
  });
}

function addSmallFiles(root: string, count: number) {
  const random = noise(2 ** 20);
  const words = Array.from({ length: 2000 }, (_, index) => random.toString('hex', index, index + 1 + (index % 4)));
  const text = Buffer.from(
    Array.from({ length: 2 ** 18 }, (_, index) => words[random.readUInt16LE(index * 2) % words.length]).join(' '),
  );
  const library = Library.open(root);
  library.write(({ writer }) => {
    for (let index = 0; index < count; index++) {
      const [name, mediaType, source] =
        index % 2 ? [`Photo ${index}.jpg`, 'image/jpeg', random] : [`Letter ${index}.txt`, 'text/plain', text];
      const start = (index * 7919) % 1e6;
      const bytes = source.subarray(start, start + 1000 + ((index * 104729) % 15000));
      writeEntry(library, writer, { name, mediaType, bytes, path: `2026/01/Message ${Math.floor(index / 4)}/${name}` });
    }
  });
  library.close();
}

function addLargeFile(root: string, produce: string) {
  const add = [COMMAND_LINE, 'add', '-', '--name', 'large.bin', '--no-text', '--library', root];
  return measure('sh', ['-c', `${produce} | "$0" "$@"`, process.execPath, ...add]);
}

import { execFileSync } from 'node:child_process';
import { renameSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { Library } from '../../electron/engine/storage/library.ts';
import { writeEntry } from '../support/catalogue-entries.ts';
import { compare, measure, measureIntray, printTable, withScratchFolder } from './support.ts';

const ITEMS_PER_WRITE = 5000;
const CLIENTS = 200;

/** A rescan that finds nothing, beside `find`; then one that follows a renamed folder. Option: --items N. */
export default async function bench(args: string[]) {
  const { values } = parseArgs({ args, options: { items: { type: 'string', default: '100000' } }, strict: false });
  const count = Number(values.items);
  await withScratchFolder(async (root) => {
    fill(root, count);
    execFileSync('sync');
    const rescan = (runtime) => measureIntray(runtime, ['rescan', '--library', root, '--json']);
    if ((await rescan('node')).stdout !== '') throw new Error('The rescan found changes.');

    const [find, ...rescans] = await compare(
      {
        'find -printf': () => measure('find', [root, '-printf', '%p %s\n']),
        'rescan, Node': () => rescan('node'),
        'rescan, Electron': () => rescan('electron'),
      },
      5,
    );
    printTable(
      rescans.map(({ name, seconds }) => ({
        [`${count} items`]: name,
        'Times find': (seconds / find.seconds).toFixed(2),
      })),
    );

    renameSync(`${root}/Clients 0`, `${root}/Customers`);
    const { seconds, stdout } = await rescan('node');
    printTable([{ 'Items in a renamed folder': stdout.split('\n').length - 1, Seconds: seconds.toFixed(2) }]);
  });
}

/** Messages in folders of their own with up to two attachments, under clients in ten groups. */
function fill(root: string, count: number) {
  const library = Library.open(root);
  for (let added = 0, message = 0; added < count; ) {
    const end = Math.min(count, added + ITEMS_PER_WRITE);
    library.write(({ writer }) => {
      const add = (folder, name, fields) => {
        const bytes = Buffer.from(`Item ${added++}`);
        return writeEntry(library, writer, { name, path: `${folder}/${name}`, bytes, ...fields });
      };
      for (; added < end; message++) {
        const subject = `Offer number ${message}`;
        const folder = `Clients ${message % 10}/Client ${message % CLIENTS}/2026-03-02 ${subject}`;
        const { id } = add(folder, `${subject}.msg`, { message: { subject } });
        for (let part = 0; part < message % 3 && added < end; part++)
          add(folder, `image00${part}.png`, { parentId: id, mediaType: 'image/png' });
      }
    });
  }
  library.close();
}

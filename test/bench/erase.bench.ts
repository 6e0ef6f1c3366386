import { parseArgs } from 'node:util';
import { catalogueMegabytes } from './large-library.ts';
import { bundled, measureIntray, measureScript, printTable, withScratchFolder } from './support.ts';

/** Times `empty-trash` with about a tenth of the items in the trash, in Electron's runtime. Option: --items N. */
export default async function erase(args: string[]) {
  const { values } = parseArgs({ args, options: { items: { type: 'string', default: '100000' } }, strict: false });
  const items = Number(values.items);

  await withScratchFolder(async (library) => {
    await measureScript('electron', [await bundled('erase-fill'), library, `${items}`, `${items / 10}`]);
    const before = catalogueMegabytes(library);
    const { seconds, megabytes, stdout } = await measureIntray('electron', [
      'empty-trash',
      '--json',
      '--library',
      library,
    ]);
    printTable([
      {
        Items: items,
        Erased: JSON.parse(stdout).deleted,
        'Catalogue MB': `${before} to ${catalogueMegabytes(library)}`,
        Seconds: seconds.toFixed(1),
        'Peak MB': Math.round(megabytes),
      },
    ]);
  });
}

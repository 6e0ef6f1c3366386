import { statSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { CATALOGUE_FILE } from '../../electron/engine/layout.ts';
import { PROJECT } from '../../electron/tooling/programs.ts';
import { bundleScript } from '../support/bundle-script.ts';
import { measureIntray, measureScript, printTable, withScratchFolder } from './support.ts';

/** Inside the project, where it finds better-sqlite3. */
const SCRIPT = join(PROJECT, 'node_modules', '.cache', 'erase-bench', 'erase-fill.cjs');

/** Times `empty-trash` with about a tenth of the items in the trash, in Electron's runtime. Option: --items N. */
export default async function erase(args: string[]) {
  const { values } = parseArgs({ args, options: { items: { type: 'string', default: '100000' } }, strict: false });
  const items = Number(values.items);
  await bundleScript(join(PROJECT, 'test', 'bench', 'erase-fill.ts'), SCRIPT);

  await withScratchFolder(async (library) => {
    await measureScript('electron', [SCRIPT, library, `${items}`, `${items / 10}`]);
    const catalogueSize = () => Math.round(statSync(join(library, CATALOGUE_FILE)).size / 1e6);
    const before = catalogueSize();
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
        'Catalogue MB': `${before} to ${catalogueSize()}`,
        Seconds: seconds.toFixed(1),
        'Peak MB': Math.round(megabytes),
      },
    ]);
  });
}

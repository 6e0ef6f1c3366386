import { statSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { CATALOGUE_FILE } from '../../electron/engine/layout.ts';
import { PROJECT } from '../../electron/tooling/programs.ts';
import { bundleScript } from '../support/bundle-script.ts';
import type { Timings } from './search-runs.ts';
import { measureScript, median, printTable, withScratchFolder } from './support.ts';

const TARGET_MS = 100;
/** Inside the project, where it finds better-sqlite3. */
const SCRIPT = join(PROJECT, 'node_modules', '.cache', 'search-bench', 'search-runs.cjs');

/** Times first pages of 50 hits, with their totals and snippets, in Electron's runtime. Option: --items N. */
export default async function search(args: string[]) {
  const { values } = parseArgs({ args, options: { items: { type: 'string', default: '100000' } }, strict: false });
  await bundleScript(join(PROJECT, 'test', 'bench', 'search-runs.ts'), SCRIPT);

  await withScratchFolder(async (library) => {
    const { seconds } = await measureScript('electron', [SCRIPT, 'fill', library, String(values.items)]);
    const megabytes = Math.round(statSync(join(library, CATALOGUE_FILE)).size / 1e6);
    console.log(`${values.items} items, invented and indexed in ${seconds.toFixed(0)} s; catalogue ${megabytes} MB.`);
    console.log(`A new process runs each search once. Target: ${TARGET_MS} ms at the 95th percentile.\n`);

    const timings: Timings = JSON.parse((await measureScript('electron', [SCRIPT, 'search', library])).stdout);
    printTable(
      Object.entries({ ...timings, All: Object.values(timings).flat() }).map(([kind, runs]) => {
        const sorted = runs.toSorted((first, second) => first.milliseconds - second.milliseconds);
        const slowest = sorted[sorted.length - 1];
        return {
          Searches: kind,
          Count: runs.length,
          'Most matches': Math.max(...runs.map(({ total }) => total)),
          'Median ms': median(runs.map(({ milliseconds }) => milliseconds)).toFixed(1),
          '95th percentile': sorted[Math.ceil(sorted.length * 0.95) - 1].milliseconds.toFixed(1),
          Slowest: `${slowest.milliseconds.toFixed(1)} ${slowest.text}`,
        };
      }),
    );
  });
}

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { CATALOGUE_FILE } from '../../electron/engine/layout.ts';
import { withLargeLibrary } from './large-library.ts';
import type { Timings } from './search-runs.ts';
import { bundled, measureScript, printTable, waitColumns } from './support.ts';

const TARGET_MS = 100;

/** Times first pages of 50 hits, with their totals and snippets, in Electron's runtime. */
export default async function search(args: string[]) {
  await withLargeLibrary(args, async (library) => {
    console.log(`A new process runs each search once. Target: ${TARGET_MS} ms at the 95th percentile.\n`);

    const script = await bundled('search-runs');
    execFileSync('dd', [`if=${join(library, CATALOGUE_FILE)}`, 'iflag=nocache', 'count=0', 'status=none']);
    for (const place of ['read from the disk', "in the system's cache"]) {
      console.log(`With the catalogue ${place}:\n`);
      print(JSON.parse((await measureScript('electron', [script, library])).stdout));
    }
  });
}

function print(timings: Timings) {
  printTable(
    Object.entries({ ...timings, All: Object.values(timings).flat() }).map(([kind, runs]) => {
      const slowest = runs.reduce((worst, run) => (run.milliseconds > worst.milliseconds ? run : worst));
      return {
        Searches: kind,
        Count: runs.length,
        'Most matches': Math.max(...runs.map(({ total }) => total)),
        ...waitColumns(runs.map(({ milliseconds }) => milliseconds)),
        'Longest for': slowest.text,
      };
    }),
  );
}

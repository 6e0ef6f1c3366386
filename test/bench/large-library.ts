import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { CATALOGUE_FILE } from '../../electron/engine/layout.ts';
import { bundled, measureScript, withScratchFolder } from './support.ts';

const OPTIONS = { items: { type: 'string', default: '100000' }, library: { type: 'string' } } as const;

export const catalogueMegabytes = (library: string) => Math.round(statSync(join(library, CATALOGUE_FILE)).size / 1e6);

/**
 * Gives `work` a generated library of `--items N`. With `--library FOLDER` it is kept, and used again if it is there,
 * since a million items take half an hour.
 */
export function withLargeLibrary<T>(args: string[], work: (library: string) => Promise<T>): Promise<T> {
  const { items, library } = parseArgs({ args, options: OPTIONS, strict: false }).values;
  return withScratchFolder(async (scratch) => {
    const folder = library ? resolve(String(library)) : scratch;
    if (!existsSync(join(folder, CATALOGUE_FILE))) {
      await measureScript('node', [await bundled('fill'), folder, String(items)], { limitSeconds: 7200 });
    }
    console.log(`A catalogue of ${catalogueMegabytes(folder)} MB.\n`);
    return work(folder);
  });
}

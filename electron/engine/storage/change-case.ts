import { createHash } from 'node:crypto';
import { existsSync, renameSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pathKey } from '../catalogue/paths.ts';
import { entriesOf } from '../folder-entries.ts';
import { whenFree } from '../retry.ts';

/**
 * Changes only the case of a name on a disk that ignores case, where the new name seems taken by the file itself. It
 * also completes such a change that was interrupted, in either direction. Gives false for any other move.
 */
export function changeCase(from: string, to: string, waitMs: number): boolean {
  if (pathKey(from) !== pathKey(to)) return false;
  const folder = dirname(to);
  const digest = createHash('sha256')
    .update(pathKey(basename(to)))
    .digest('hex');
  const detour = join(folder, `.intray-${digest.slice(0, 8)}`);
  const isListed = (path: string): boolean => entriesOf(folder).some(({ name }) => name === basename(path));
  const rename = (source: string, target: string): void => whenFree(() => renameSync(source, target), waitMs);

  if (existsSync(to)) {
    if (isListed(to)) return !isListed(from);
    rename(from, to);
    if (isListed(to)) return true;
    // Some file systems report success and change nothing.
    rename(from, detour);
  }
  if (!existsSync(detour)) return false;
  rename(detour, to);
  return true;
}

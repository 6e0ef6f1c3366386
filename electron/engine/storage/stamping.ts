import { lstatSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import type { Catalogue } from '../catalogue/catalogue.ts';
import { type Stamp, stampOf } from '../catalogue/stamps.ts';
import type { CatalogueWriter } from '../catalogue/writer.ts';
import { foldersAbove } from '../layout.ts';

/** Undefined unless there is an ordinary file. */
export function stampOfFile(location: string): Stamp | undefined {
  const stats = statsOf(location);
  return stats?.isFile() ? stampOf(stats) : undefined;
}

/** The time of its creation tells a folder from a later one that was given its number. */
export function stampOfFolder(location: string): string | undefined {
  const stats = statsOf(location);
  return stats?.isDirectory() ? `${stats.ino} ${stats.birthtimeMs}` : undefined;
}

/** Notes what a write has left on the disk, once its moves are made, so that a rescan can tell later what became of it. */
export function stampWrite(root: string, { stamps, items }: Catalogue, writer: CatalogueWriter): void {
  for (const { id, path, size } of writer.added.values()) {
    const stamp = stampOfFile(join(root, path));
    if (stamp?.size === size) stamps.setFirst(id, stamp);
  }

  const folderStamps = new Map<string, string | undefined>();
  for (const { action, id } of writer.changes) {
    const path = action === 'removed' ? items.find(id)?.path : undefined;
    for (const [level, folder] of foldersAbove(path ?? '').entries()) {
      if (!folderStamps.has(folder)) folderStamps.set(folder, stampOfFolder(join(root, folder)));
      const stamp = folderStamps.get(folder);
      if (!stamp) continue;
      stamps.setFolder(id, level, stamp);
      break;
    }
  }
}

function statsOf(location: string): Stats | undefined {
  try {
    return lstatSync(location, { throwIfNoEntry: false });
  } catch {
    return undefined; // What cannot be looked at has no stamp, and a rescan reports it.
  }
}

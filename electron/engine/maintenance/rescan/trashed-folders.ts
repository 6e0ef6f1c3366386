import type { Library } from '../../storage/library.ts';
import { stampOfFolder } from '../../storage/stamping.ts';
import type { Collections } from './collections/collections.ts';
import type { FolderMoves } from './folder-moves.ts';
import type { SeenFolders } from './seen-folders.ts';

/** A folder whose items are all in the trash has no file to show where it went, so it is known by its own stamp. */
export function followEmptiedFolders(
  library: Library,
  folders: SeenFolders,
  moves: FolderMoves,
  collections: Collections,
): void {
  const { stamps } = library.catalogue;
  const present = folders.usesOf(collections.set(stamps.trashFolders(), ({ path }) => path));
  const byStamp = collections.map<string>();
  for (const { path, stamp } of stamps.trashFolders()) if (!present.has(path)) byStamp.set(stamp, path);
  if (byStamp.size === 0) return;
  for (const path of folders.unused()) {
    const from = byStamp.get(stampOfFolder(library.absolute(path)) ?? '');
    if (from) moves.add(from, path);
  }
}

import type { Library } from '../../storage/library.ts';
import { stampOfFolder } from '../../storage/stamping.ts';
import type { FolderMoves } from './folder-moves.ts';
import type { Survey } from './survey.ts';

/** A folder whose items are all in the trash has no file to show where it went, so it is known by its own stamp. */
export function followEmptiedFolders(library: Library, { folders }: Survey, moves: FolderMoves): void {
  const byStamp = new Map<string, string>();
  for (const { path, stamp } of library.catalogue.stamps.trashFolders())
    if (!folders.has(path)) byStamp.set(stamp, path);
  if (byStamp.size === 0) return;
  for (const [path, isUsed] of folders) {
    const from = isUsed ? undefined : byStamp.get(stampOfFolder(library.absolute(path)) ?? '');
    if (from) moves.add(from, path);
  }
}

import { posix } from 'node:path';
import type { UndoStep } from '../../../contract/filing.ts';
import { placeFile, renamedFile, renamedOwnFolder } from '../../filing/relocation.ts';
import { parseName } from '../../filing/typed-names.ts';
import { folderOf } from '../../layout.ts';
import type { Library, Write } from '../library.ts';
import { moveOwnFolder, presentItem, renameFile } from './move.ts';

type Names = Omit<Extract<UndoStep, { kind: 'rename' }>, 'kind' | 'id' | 'renamedTo'> & { renamedTo?: string | null };

/**
 * Renames an item's file, and the folder that it has to itself, inside a caller's `library.write`. The extension is
 * kept, and a name that is taken gets a counter.
 */
export function renameItem(library: Library, write: Write, id: string, name: string): UndoStep[] {
  const { path } = library.items.get(id);
  const file = renamedFile(path, parseName(name));
  return giveNames(library, write, id, { file, folder: renamedOwnFolder(path, file) });
}

/** Lists show it as `renamedTo`, which by default is the name that its file gets. */
export function giveNames(library: Library, write: Write, id: string, names: Names): UndoStep[] {
  const item = presentItem(library, id);
  const { ownFolder } = library.catalogue.folders.placeOf(id);
  const before = {
    file: posix.basename(item.path),
    folder: ownFolder && posix.basename(ownFolder),
    renamedTo: item.renamedTo ?? null,
  };

  // The folder first, since the room for the file's name depends on it.
  if (ownFolder && names.folder) moveOwnFolder(library, write, ownFolder, folderOf(ownFolder), names.folder);
  const moved = library.items.get(id);
  const path = placeFile(library.paths, folderOf(moved.path), names.file, moved.path);
  renameFile(library, write, moved, path);

  const renamedTo = names.renamedTo === undefined ? posix.basename(path) : names.renamedTo;
  if (path === item.path && renamedTo === (before.renamedTo ?? (item.subject ? null : item.name))) return [];
  write.writer.setName(id, renamedTo);
  return [{ kind: 'rename', id, ...before }];
}

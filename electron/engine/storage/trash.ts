import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import type { Item } from '../../contract/item.ts';
import { type ItemRow, itemFromRow } from '../catalogue/item-row.ts';
import { WITH_TREE } from '../catalogue/items.ts';
import { MAX_PATH_LENGTH } from '../filing/names.ts';
import { type Library, type MoveFile, trashPathOf } from './library.ts';
import { discard } from './staging.ts';

// Files move one by one, never by the folder, so that whatever staff saved beside them stays where it is.

/** Moves items, with all that came out of them, to the trash: all of them or none. */
export function removeItems(library: Library, ids: string[]): void {
  library.write((move) => {
    for (const id of ids) {
      if (library.items.trashedWith(id)) continue;
      for (const item of library.items.treeOf(id)) moveIfThere(library, move, item.path, trashPathOf(item));
      library
        .sql(`${WITH_TREE} UPDATE items SET trashed_with = ? WHERE id IN tree AND trashed_with IS NULL`)
        .run(id, id);
    }
  });
}

/** Undoes the removals that took these items, and those that took their parents. */
export function restoreItems(library: Library, ids: string[]): void {
  library.write((move) => {
    for (const id of ids) {
      for (let next: string | null = id; next !== null; next = library.items.get(next).parentId) {
        const removal = library.items.trashedWith(next);
        if (removal) undoRemoval(library, move, removal);
      }
    }
  });
}

/** Deletes everything in the trash for good, and returns how many items that was. */
export function emptyTrash(library: Library): number {
  const doomed = library.stagingPath();
  const count = library.write((move) => {
    const items = trashed(library, 'trashed_with IS NOT NULL');
    for (const item of items) moveIfThere(library, move, trashPathOf(item), `${doomed}/${item.id}`);
    library.sql('DELETE FROM items WHERE trashed_with IS NOT NULL').run();
    return items.length;
  });
  discard(library.absolute(doomed));
  return count;
}

function undoRemoval(library: Library, move: MoveFile, removal: string): void {
  for (const item of trashed(library, 'trashed_with = ?', removal)) {
    if (existsSync(library.absolute(trashPathOf(item)))) move(trashPathOf(item), placeToRestore(library, item));
  }
  library.sql('UPDATE items SET trashed_with = NULL WHERE trashed_with = ?').run(removal);
}

function placeToRestore(library: Library, item: Item): string {
  if (!existsSync(library.absolute(item.path))) return item.path;
  const { dir: folder, base: name } = posix.parse(item.path);
  const path = library.paths.freePath(folder, name, { maxLength: MAX_PATH_LENGTH - folder.length - 1 });
  library.items.setPath(item.id, path);
  return path;
}

function trashed(library: Library, condition: string, ...values: string[]): Item[] {
  return library
    .sql<ItemRow>(`SELECT * FROM items WHERE ${condition}`)
    .all(...values)
    .map(itemFromRow);
}

/** Staff may have deleted the file themselves; its item can still be removed. */
function moveIfThere(library: Library, move: MoveFile, from: string, to: string): void {
  if (existsSync(library.absolute(from))) move(from, to);
}

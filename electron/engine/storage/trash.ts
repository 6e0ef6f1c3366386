import { existsSync } from 'node:fs';
import type { Write } from './library.ts';
import { type Library, trashPathOf } from './library.ts';

// Files move one by one, never by the folder, so that whatever staff saved beside them stays where it is.

/** Moves items, with all that came out of them, to the trash: all of them or none. */
export function removeItems(library: Library, ids: string[]): void {
  library.write((write) => removeWithin(library, write, ids));
}

/** The same, inside a caller's `library.write`. */
export function removeWithin(library: Library, { writer, move }: Write, ids: string[]): void {
  for (const id of ids) {
    if (library.items.trashedWith(id)) continue;
    for (const item of library.items.treeOf(id)) moveIfThere(library, move, item.path, trashPathOf(item));
    writer.remove(id);
  }
}

/** Undoes the removals that took these items, and those that took their parents. */
export function restoreItems(library: Library, ids: string[]): void {
  library.write((write) => restoreWithin(library, write, ids));
}

/** The same, inside a caller's `library.write`. */
export function restoreWithin(library: Library, write: Write, ids: string[]): void {
  for (const id of ids) {
    for (let next: string | null = id; next !== null; next = library.items.get(next).parentId) {
      const removal = library.items.trashedWith(next);
      if (removal) undoRemoval(library, write, removal);
    }
  }
}

function undoRemoval(library: Library, { writer, move }: Write, removal: string): void {
  for (const item of library.items.inTrash(removal)) {
    library.refuseIfPostponed(trashPathOf(item));
    if (!existsSync(library.absolute(trashPathOf(item)))) continue;
    const path = existsSync(library.absolute(item.path)) ? library.paths.freePathBeside(item.path) : item.path;
    if (path !== item.path) writer.setPath(item.id, path);
    move(trashPathOf(item), path);
  }
  writer.restore(removal);
}

/** Staff may have deleted the file themselves; its item can still be removed. */
function moveIfThere(library: Library, move: Write['move'], from: string, to: string): void {
  library.refuseIfPostponed(from);
  if (existsSync(library.absolute(from))) move(from, to);
}

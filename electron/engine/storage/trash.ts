import { existsSync } from 'node:fs';
import type { Write } from './library.ts';
import { type Library, trashPathOf } from './library.ts';

// Files move one by one, never by the folder, so that whatever staff saved beside them stays where it is.

/** Moves items, with all that came out of them, to the trash: all of them or none. */
export function removeItems(library: Library, ids: string[]): void {
  library.write((write) => removeWithin(library, write, ids));
}

/** The same, inside a caller's `library.write`. Gives how many of them were not in the trash when their turn came. */
export function removeWithin(library: Library, { writer, move, endStep }: Write, ids: Iterable<string>): number {
  let count = 0;
  for (const id of ids) {
    if (library.items.trashedWith(id)) continue;
    for (const item of library.items.filesInTree(id)) {
      library.refuseIfPostponed(item.path);
      // Staff may have deleted the file themselves; its item can still be removed.
      if (existsSync(library.absolute(item.path))) move(item.path, trashPathOf(item));
      endStep();
    }
    writer.remove(id);
    count += 1;
  }
  return count;
}

/** Undoes the removals that took these items, and those that took their parents. */
export function restoreItems(library: Library, ids: string[]): void {
  library.write((write) => restoreWithin(library, write, ids));
}

/** The same, inside a caller's `library.write`. */
export function restoreWithin(library: Library, write: Write, ids: Iterable<string>): void {
  for (const id of ids) {
    for (let next: string | null = id; next !== null; next = library.items.get(next).parentId) {
      const removal = library.items.trashedWith(next);
      if (removal) undoRemoval(library, write, removal);
    }
  }
}

function undoRemoval(library: Library, { writer, move, endStep }: Write, removal: string): void {
  for (const item of library.items.filesRemovedWith(removal)) {
    endStep();
    library.refuseIfPostponed(trashPathOf(item));
    if (!existsSync(library.absolute(trashPathOf(item)))) continue;
    const path = existsSync(library.absolute(item.path)) ? library.paths.freePathBeside(item.path) : item.path;
    if (path !== item.path) writer.setPath(item.id, path);
    move(trashPathOf(item), path);
  }
  writer.restore(removal);
}

// After a library is copied, put back from a backup or upgraded from format 4, every file is in its place but has
// another stamp.

import type { Stamp } from '../../catalogue/stamps.ts';
import { inGroups } from '../../groups.ts';
import type { JobProgress } from '../../job-progress.ts';
import type { Library } from '../../storage/library.ts';
import type { Collections } from './collections/collections.ts';
import type { LargeList } from './collections/large-list.ts';

/** Up to this many are read again. For more, their sizes are taken as proof. */
const MOST_RECHECKED = 1000;
const ITEMS_A_WRITE = 5000;

/** An item whose place holds a file of its size, but with another stamp. The keys are those of `keyOfStamp`. */
export interface Restamped {
  number: number;
  oldKey: string | false;
  newKey: string | false;
}

/** False where the file system gives files no numbers, so that a stamp does not tell one from another. */
export function keyOfStamp(stamp: Stamp | undefined): string | false {
  return stamp?.inode ? `${stamp.size} ${stamp.inode} ${stamp.modified}` : false;
}

/**
 * Gives the test of which ones need a closer look. A file does if it has the stamp that an item had, or if its item's
 * stamp is now another file's, as when two folders swap names. `others` are the stamps of all else that is unexplained.
 */
export async function doubtsAbout(
  restamped: LargeList<Restamped>,
  others: { items: Iterable<Stamp | undefined>; files: Iterable<Stamp> },
  collections: Collections,
  progress: JobProgress,
): Promise<(one: Restamped) => boolean> {
  if (restamped.size <= MOST_RECHECKED) return () => true;
  const [ofItems, ofFiles] = [collections.set(others.items, keyOfStamp), collections.set(others.files, keyOfStamp)];
  for (const { oldKey, newKey } of restamped) {
    if (oldKey) ofItems.set(oldKey, true);
    if (newKey) ofFiles.set(newKey, true);
    await progress.advance();
  }
  return ({ oldKey, newKey }) => ofItems.has(newKey || '') || ofFiles.has(oldKey || '');
}

/** Gives these items the stamps that their files have now. */
export async function restamp(library: Library, numbers: Iterable<number>, progress: JobProgress): Promise<void> {
  for (const group of inGroups(numbers, ITEMS_A_WRITE)) {
    library.write(() => {
      for (const { id, path, size } of library.items.filesAt(group)) {
        const stamp = library.stampAt(path);
        if (stamp?.size === size) library.catalogue.stamps.set(id, stamp);
      }
    });
    await progress.advance();
  }
}

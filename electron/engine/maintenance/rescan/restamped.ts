// After a library is copied, put back from a backup or upgraded from format 4, every file is in its place but has
// another stamp. There may be millions, so each is kept as three numbers until it is known whether it needs a closer look.

import type { Stamp } from '../../catalogue/stamps.ts';
import { inGroups } from '../../groups.ts';
import type { JobProgress } from '../../job-progress.ts';
import type { Library } from '../../storage/library.ts';

/** Up to this many are read again. For more, their sizes are taken as proof. */
const MOST_RECHECKED = 1000;
const ITEMS_A_WRITE = 5000;

/** The items whose place holds a file of their size, but with another stamp. */
export class Restamped {
  readonly #numbers: number[] = [];
  readonly #oldKeys: number[] = [];
  readonly #newKeys: number[] = [];

  add(number: number, oldStamp: Stamp | undefined, newStamp: Stamp): void {
    this.#numbers.push(number);
    this.#oldKeys.push(keyOf(oldStamp));
    this.#newKeys.push(keyOf(newStamp));
  }

  /**
   * A file is doubtful if it has the stamp that an item had, or if its item's stamp is now another file's, as when two
   * folders swap names. The arguments are the stamps of all the other items and files that are unexplained.
   */
  divide(otherItems: Iterable<Stamp | undefined>, otherFiles: Stamp[]): { copied: number[]; doubtful: number[] } {
    if (this.#numbers.length <= MOST_RECHECKED) return { copied: [], doubtful: this.#numbers };
    const ofItems = sortedKeys(this.#oldKeys, otherItems);
    const ofFiles = sortedKeys(this.#newKeys, otherFiles);
    const isDoubtful = (_: number, index: number): boolean =>
      includes(ofItems, this.#newKeys[index] ?? 0) || includes(ofFiles, this.#oldKeys[index] ?? 0);
    return {
      copied: this.#numbers.filter((number, index) => !isDoubtful(number, index)),
      doubtful: this.#numbers.filter(isDoubtful),
    };
  }
}

/** Gives these items the stamps that their files have now. */
export async function restamp(library: Library, numbers: number[], progress: JobProgress): Promise<void> {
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

/** Equal for equal stamps. Two others that happen to share it only cost a closer look. */
function keyOf(stamp: Stamp | undefined): number {
  return stamp?.inode ? stamp.inode * Math.PI + stamp.size * Math.E + stamp.modified : Number.NaN;
}

function sortedKeys(keys: number[], stamps: Iterable<Stamp | undefined>): Float64Array {
  const more = Array.from(stamps, keyOf);
  const all = new Float64Array(keys.length + more.length);
  all.set(keys);
  all.set(more, keys.length);
  return all.sort();
}

function includes(sorted: Float64Array, key: number): boolean {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] ?? 0) < key) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === key;
}

import { lstatSync, readdirSync, type Stats } from 'node:fs';
import { join, posix } from 'node:path';
import { type PathIndex, pathKey } from '../catalogue/paths.ts';
import { foldersAbove } from '../layout.ts';
import { MAX_PATH_LENGTH, type NameOptions, safeName } from './names.ts';

/**
 * Chooses paths that no item has, whatever their case. Use it inside `Library.write`, and insert the item before
 * choosing again. Looking at the disk only avoids files that others put there: the move is what claims the name.
 */
export class PathAllocator {
  /** By folder on disk, and there by key. */
  #listings: Map<string, Map<string, string[]>> | undefined;

  constructor(
    private readonly root: string,
    private readonly index: PathIndex,
    /** Where whatever will be at a path lies until the moves of the current write are made. */
    private readonly sourceOf: (path: string) => string = (path) => path,
    /** Whether an archive's members are in a folder. */
    private readonly holdsMembers: (folder: string) => boolean = () => false,
  ) {}

  /** Lists each folder only once during `work`, since an import may put thousands of folders into one. */
  listingOnce<T>(work: () => T): T {
    this.#listings = new Map();
    try {
      return work();
    } finally {
      this.#listings = undefined;
    }
  }

  /** For when moves have been made. */
  forgetListings(): void {
    this.#listings?.clear();
  }

  /** `folder` is empty for the library's root. `current` is the path of what is being placed, and counts as free. */
  freePath(folder: string, name: string, options: Omit<NameOptions, 'counter'>, current = ''): string {
    const pathWith = (counter: number): string => posix.join(folder, safeName(name, { ...options, counter }));
    const plain = pathWith(1);
    if (this.isFree(plain) || this.#isOwn(plain, current)) return plain;
    const ownCounter = Number(/ \((\d+)\)[^/()]*$/.exec(current)?.[1] ?? 1);
    if (this.#isOwn(pathWith(ownCounter), current)) return pathWith(ownCounter);

    let counter = this.index.lastCounter(plain) + 1;
    while (!this.isFree(pathWith(counter))) counter += 1;
    this.index.setLastCounter(plain, counter);
    return pathWith(counter);
  }

  /** In the folder of `path`, and by default under its name. */
  freePathBeside(path: string, name = posix.basename(path)): string {
    const [folder = ''] = foldersAbove(path);
    return this.freePath(folder, name, { maxLength: MAX_PATH_LENGTH - folder.length - 1 });
  }

  /** A folder that items may share: spelled as it already is, and numbered where a file has its name. */
  sharedFolder(path: string, isTaken: (folder: string) => boolean = () => false): string {
    let folder = '';
    for (const name of path.split('/')) {
      const prefix = folder && `${folder}/`;
      folder = prefix + name;
      for (let counter = 2; this.#isFile(folder) || isTaken(folder); counter += 1)
        folder = `${prefix}${name} (${counter})`;
      folder = this.spelledFolder(prefix.slice(0, -1), folder.slice(prefix.length)) ?? folder;
    }
    return folder;
  }

  /** The same for top-level items, which stay out of the folders that others have to themselves. */
  filingFolder(path: string): string {
    return this.sharedFolder(path, (folder) => this.index.isOwnFolder(folder) || this.holdsMembers(folder));
  }

  /** The path of what has this name in `parent`, whatever its case: as the disk has it, or else the items below it. */
  spelledFolder(parent: string, name: string): string | undefined {
    const path = posix.join(parent, name);
    const used = this.index.anyInside(path)?.split('/', path.split('/').length).join('/');
    if (used && this.onDisk(used)) return used;
    const spellings = this.#spellingsIn(parent, name);
    const found = spellings.includes(name) ? name : spellings[0];
    return found ? posix.join(parent, found) : used;
  }

  isFree(path: string): boolean {
    return !this.index.has(path) && !this.index.anyInside(path) && !this.onDisk(path);
  }

  #isFile(path: string): boolean {
    return this.index.has(path) || this.onDisk(path)?.isFile() === true;
  }

  /** What is at a path, counting the moves of the current write as made. What they take away is still seen. */
  onDisk(path: string): Stats | undefined {
    return lstatSync(join(this.root, this.sourceOf(path)), { throwIfNoEntry: false });
  }

  /** Only its case may differ. Where the disk tells cases apart, something else may have that name. */
  #isOwn(path: string, current: string): boolean {
    if (path === current) return true;
    if (pathKey(path) !== pathKey(current)) return false;
    const name = posix.basename(path);
    return !this.#spellingsIn(foldersAbove(path)[0] ?? '', name).includes(name);
  }

  /** The names in a folder that differ from `name` by their case at most. */
  #spellingsIn(folder: string, name: string): string[] {
    if (folder !== '' && !this.onDisk(folder)?.isDirectory()) return [];
    const location = join(this.root, this.sourceOf(folder));
    const listing = this.#listings?.get(location) ?? namesByKey(location);
    this.#listings?.set(location, listing);
    return listing.get(pathKey(name)) ?? [];
  }
}

function namesByKey(location: string): Map<string, string[]> {
  const listing = new Map<string, string[]>();
  for (const name of readdirSync(location)) {
    const key = pathKey(name);
    listing.set(key, [...(listing.get(key) ?? []), name]);
  }
  return listing;
}

import { lstatSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { PathIndex } from '../catalogue/paths.ts';
import { foldersAbove } from '../layout.ts';
import { MAX_PATH_LENGTH, type NameOptions, safeName } from './names.ts';

/**
 * Chooses paths that no item has, whatever their case. Use it inside `Library.write`, and insert the item before
 * choosing again. Looking at the disk only avoids files that others put there: the move is what claims the name.
 */
export class PathAllocator {
  constructor(
    private readonly root: string,
    private readonly index: PathIndex,
  ) {}

  /** `folder` is empty for the library's root. */
  freePath(folder: string, name: string, options: Omit<NameOptions, 'counter'>): string {
    const pathWith = (counter: number): string => posix.join(folder, safeName(name, { ...options, counter }));
    const plain = pathWith(1);
    if (this.isFree(plain)) return plain;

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
  sharedFolder(path: string): string {
    let folder = '';
    for (const name of path.split('/')) {
      const prefix = folder && `${folder}/`;
      folder = prefix + name;
      for (let counter = 2; this.#isFile(folder); counter += 1) folder = `${prefix}${name} (${counter})`;
      folder = this.index.anyInside(folder)?.split('/', folder.split('/').length).join('/') ?? folder;
    }
    return folder;
  }

  isFree(path: string): boolean {
    return !this.index.has(path) && !this.index.anyInside(path) && !this.#onDisk(path);
  }

  #isFile(path: string): boolean {
    return this.index.has(path) || this.#onDisk(path)?.isFile() === true;
  }

  #onDisk(path: string): { isFile(): boolean } | undefined {
    return lstatSync(join(this.root, path), { throwIfNoEntry: false });
  }
}

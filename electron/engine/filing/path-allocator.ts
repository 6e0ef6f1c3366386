import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import type { Statements } from '../catalogue/sqlite/connection.ts';
import { type NameOptions, pathKey, safeName } from './names.ts';

/**
 * Chooses paths that no item has, whatever their case. Use it inside `Library.write`, and insert the item before
 * choosing again. The look at the disk only steers around strangers' files: the move itself is what claims the name.
 */
export class PathAllocator {
  readonly #root: string;
  readonly #sql: Statements;

  constructor(root: string, sql: Statements) {
    this.#root = root;
    this.#sql = sql;
  }

  freePath(folder: string, name: string, options: Omit<NameOptions, 'counter'>): string {
    const pathWith = (counter: number): string => `${folder}/${safeName(name, { ...options, counter })}`;
    const plain = pathWith(1);
    if (this.isFree(plain)) return plain;

    const key = pathKey(plain);
    const last = this.#sql<{ counter: number }>('SELECT counter FROM name_counters WHERE path_key = ?').get(key);
    let counter = (last?.counter ?? 1) + 1;
    while (!this.isFree(pathWith(counter))) counter += 1;
    this.#sql('INSERT OR REPLACE INTO name_counters VALUES (?, ?)').run(key, counter);
    return pathWith(counter);
  }

  /** A folder that items may share: spelled as it already is, and numbered where a file has its name. */
  sharedFolder(path: string): string {
    let folder = '';
    for (const name of path.split('/')) {
      const prefix = folder && `${folder}/`;
      folder = prefix + name;
      for (let counter = 2; this.#isFile(folder); counter += 1) folder = `${prefix}${name} (${counter})`;
      folder = this.#pathInside(folder)?.split('/', folder.split('/').length).join('/') ?? folder;
    }
    return folder;
  }

  isFree(path: string): boolean {
    return !this.isItem(path) && !this.#pathInside(path) && !this.#onDisk(path);
  }

  #isFile(path: string): boolean {
    return this.isItem(path) || this.#onDisk(path)?.isFile() === true;
  }

  isItem(path: string): boolean {
    return this.#sql('SELECT 1 FROM items WHERE path_key = ?').get(pathKey(path)) !== undefined;
  }

  #pathInside(folder: string): string | undefined {
    const key = pathKey(folder);
    // '0' follows '/', so this range holds exactly the paths below the folder.
    return this.#sql<{ path: string }>('SELECT path FROM items WHERE path_key > ? AND path_key < ? LIMIT 1').get(
      `${key}/`,
      `${key}0`,
    )?.path;
  }

  #onDisk(path: string): { isFile(): boolean } | undefined {
    return lstatSync(join(this.#root, path), { throwIfNoEntry: false });
  }
}

import type { Library } from '../storage/library.ts';

export interface Version {
  /** Relative to the watched folder. */
  path: string;
  size: number;
  /** In whole milliseconds. */
  modified: number;
}

/** Remembers what was taken from one folder, across restarts and whatever became of the items. */
export class TakenFiles {
  readonly #library: Library;
  readonly #folder: string;

  constructor(library: Library, folder: string) {
    this.#library = library;
    this.#folder = folder;
  }

  /** Without reading the file. */
  has({ path, size, modified }: Version): boolean {
    const match = this.#library.sql(
      'SELECT 1 FROM watched_files WHERE folder = ? AND path = ? AND size = ? AND modified = ?',
    );
    return match.get(this.#folder, path, size, modified) !== undefined;
  }

  /** The same file, only touched, moved or renamed. A fresh copy under another name is somebody's wish to store it. */
  hasContent({ path, modified }: Version, sha256: string): boolean {
    const match = this.#library.sql(`
      SELECT 1 FROM watched_files INDEXED BY watched_files_by_hash
      WHERE folder = ? AND sha256 = ? AND (path = ? OR modified = ?)`);
    return match.get(this.#folder, sha256, path, modified) !== undefined;
  }

  add(files: (Version & { sha256: string })[]): void {
    if (files.length === 0) return;
    const insert = this.#library.sql('INSERT OR REPLACE INTO watched_files VALUES (?, ?, ?, ?, ?)');
    this.#library.write(() => {
      for (const { path, size, modified, sha256 } of files) insert.run(this.#folder, path, size, modified, sha256);
    });
  }
}

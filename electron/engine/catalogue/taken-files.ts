import { createHash } from 'node:crypto';
import type { Connection } from './sqlite/connection.ts';

export interface Version {
  /** Relative to the watched folder. */
  path: string;
  size: number;
  /** In whole milliseconds. */
  modified: number;
}

/** Remembers what was taken from one folder, across restarts and whatever became of the items. */
export class TakenFiles {
  constructor(
    private readonly catalogue: Connection,
    private readonly folder: string,
  ) {}

  /** Without reading the file. */
  has({ path, size, modified }: Version): boolean {
    const match = this.catalogue.sql(
      'SELECT 1 FROM watched_files WHERE folder = ? AND path IN (?, ?) AND size = ? AND modified = ?',
    );
    return match.get(this.folder, path, hidden(path), size, modified) !== undefined;
  }

  /** True for a file that was only touched, moved or renamed, and false for a fresh copy under another name. */
  hasContent({ path, modified }: Version, sha256: string): boolean {
    const match = this.catalogue.sql(`
      SELECT 1 FROM watched_files INDEXED BY watched_files_by_hash
      WHERE folder = ? AND sha256 = ? AND (path IN (?, ?) OR modified = ?)`);
    return match.get(this.folder, sha256, path, hidden(path), modified) !== undefined;
  }

  add(files: (Version & { sha256: string })[]): void {
    const insert = this.catalogue.sql('INSERT OR REPLACE INTO watched_files VALUES (?, ?, ?, ?, ?)');
    const forget = this.catalogue.sql('DELETE FROM watched_files WHERE folder = ? AND path = ?');
    for (const { path, size, modified, sha256 } of files) {
      forget.run(this.folder, hidden(path));
      insert.run(this.folder, path, size, modified, sha256);
    }
  }
}

/** Replaces every path by its hash, by which an erased file is still known although its name is gone. */
export function hideTakenPaths(catalogue: Connection): void {
  catalogue.database.function('hidden', { deterministic: true }, hidden);
  catalogue.sql("UPDATE OR REPLACE watched_files SET path = hidden(path) WHERE path NOT GLOB '/*'").run();
}

/** No relative path begins with a slash. */
function hidden(path: string): string {
  return `/${createHash('sha256').update(path).digest('hex')}`;
}

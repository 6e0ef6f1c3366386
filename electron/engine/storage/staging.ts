import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { openSqlite } from '../catalogue/sqlite/open.ts';
import { STAGING_FOLDER } from '../layout.ts';
import { codeOf } from '../system-errors.ts';

const LOCK_SUFFIX = '.lock';

/**
 * One process's scratch folder inside the library. Its owner holds a file lock, which the system drops however the
 * process ends; unlike a process id, that is never reused and means the same on another machine.
 * Create and sweep only under the catalogue's write lock.
 */
export class Staging {
  readonly #root: string;
  readonly #folder: string;
  readonly #lock: Database;
  #count = 0;

  constructor(root: string) {
    this.#root = root;
    this.#folder = `${STAGING_FOLDER}/${crypto.randomUUID().slice(0, 13)}`;
    this.#lock = takeLock(join(root, this.#folder + LOCK_SUFFIX));
    mkdirSync(join(root, this.#folder));
  }

  /** An unused path, relative to the library. */
  nextPath(): string {
    this.#count += 1;
    return `${this.#folder}/${this.#count}`;
  }

  close(): void {
    this.#lock.close();
    discard(join(this.#root, this.#folder));
    discard(join(this.#root, this.#folder + LOCK_SUFFIX));
  }
}

/** The staging folders whose owners are gone, as absolute paths, each followed by its lock file. */
export function abandonedStaging(root: string): string[] {
  const folder = join(root, STAGING_FOLDER);
  const owners = new Set(readdirSync(folder).map((name) => join(folder, name.replace(LOCK_SUFFIX, ''))));
  return [...owners].filter((path) => !isLocked(path + LOCK_SUFFIX)).flatMap((path) => [path, path + LOCK_SUFFIX]);
}

/** Never fails: whatever stays in staging is swept when the library is next opened. */
export function discard(path: string): void {
  try {
    if (existsSync(path)) rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  } catch {}
}

// Node has no file locks of its own, and SQLite's work on every system.
export function takeLock(path: string): Database {
  const lock = openSqlite(path, { timeout: 0 });
  try {
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    return lock;
  } catch (error) {
    lock.close();
    throw error;
  }
}

function isLocked(path: string): boolean {
  try {
    takeLock(path).close();
    return false;
  } catch (error) {
    // A lock that cannot be tested, such as another user's, counts as held.
    return codeOf(error) !== 'SQLITE_NOTADB';
  }
}

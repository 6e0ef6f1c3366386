import { existsSync, lstatSync, mkdtempSync, readdirSync, rmdirSync, unlinkSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { FileLock } from '../catalogue/sqlite/file-lock.ts';
import { takeLock } from '../catalogue/sqlite/file-lock.ts';
import { log, logged } from '../log.ts';
import { discard } from './staging.ts';

// An export or a copy is made in a hidden folder beside its destination. Its owner holds a file lock there, which the
// system drops however the process ends, so that the next one can tell what is abandoned.

export const UNFINISHED_PREFIX = '.intray-unfinished-';
const LOCK_FILE = 'lock';
const SUFFIX = '.part';
const CLAIM_ATTEMPTS = 3;

export class WorkFolder {
  readonly #folder: string;
  readonly #lock: FileLock | undefined;

  constructor(parent: string) {
    ({ folder: this.#folder, lock: this.#lock } = claim(parent));
  }

  /** An unused path for what will be called `name` in the parent. */
  pathFor(name: string): string {
    return join(this.#folder, name + SUFFIX);
  }

  /** Deletes whatever was not moved out. */
  async close(): Promise<void> {
    for (const name of await readdir(this.#folder).catch(() => [])) {
      if (name.endsWith(SUFFIX)) await removeAll(join(this.#folder, name));
    }
    this.#lock?.close();
    await removeAll(this.#folder);
  }
}

/** Gives `work` an unused path for what will be called `name` in `parent`, and clears up afterwards. */
export async function inWorkFolder(parent: string, name: string, work: (path: string) => Promise<void>): Promise<void> {
  const folder = new WorkFolder(parent);
  try {
    await work(folder.pathFor(name));
  } finally {
    await folder.close();
  }
}

export async function clearAbandoned(parent: string): Promise<void> {
  for (const name of await readdir(parent).catch(() => [])) {
    if (!name.startsWith(UNFINISHED_PREFIX)) continue;
    // What cannot be cleared, such as another user's, is no reason to fail this export.
    await clearIfAbandoned(parent, join(parent, name)).catch(logged('clearing an old export failed'));
  }
}

function claim(parent: string): { folder: string; lock?: FileLock } {
  for (let attempt = 1; ; attempt += 1) {
    const folder = mkdtempSync(join(parent, UNFINISHED_PREFIX));
    const lock = tryLock(folder);
    // Another export may clear the folder before it is locked. A file system that never locks is used without.
    if ((lock && existsSync(join(folder, LOCK_FILE))) || attempt === CLAIM_ATTEMPTS) return { folder, lock };
    lock?.close();
    discard(folder);
  }
}

async function clearIfAbandoned(parent: string, folder: string): Promise<void> {
  const lock = lstatSync(folder).isDirectory() && tryLock(folder);
  if (!lock) return;
  try {
    for (const name of readdirSync(folder).filter((name) => name.endsWith(SUFFIX))) {
      removePlaceholder(join(parent, name.slice(0, -SUFFIX.length)));
      await removeAll(join(folder, name));
    }
    // Before the lock is given up, so that an owner who was just about to take it notices. Windows refuses that.
    if (process.platform !== 'win32') unlinkSync(join(folder, LOCK_FILE));
  } finally {
    lock.close();
  }
  if (process.platform === 'win32') unlinkSync(join(folder, LOCK_FILE));
  rmdirSync(folder);
}

/** An export that dies between claiming its name and moving there leaves an empty file or folder. */
function removePlaceholder(path: string): void {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (stats?.isFile() && stats.size === 0) unlinkSync(path);
  else if (stats?.isDirectory() && readdirSync(path).length === 0) rmdirSync(path);
}

function tryLock(folder: string): FileLock | undefined {
  try {
    return takeLock(join(folder, LOCK_FILE));
  } catch (error) {
    log('locking an export failed', error);
    return undefined;
  }
}

/** Never fails: the next export clears what stays. */
function removeAll(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true, maxRetries: 3 }).catch(logged('clearing an export failed'));
}

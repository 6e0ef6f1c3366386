import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { FileLock } from '../catalogue/sqlite/file-lock.ts';
import { isLocked, takeLock } from '../catalogue/sqlite/file-lock.ts';
import { STAGING_FOLDER } from '../layout.ts';
import { log } from '../log.ts';

const LOCK_SUFFIX = '.lock';

/**
 * One process's scratch folder inside the library. Its owner holds a file lock, which unlike a process id is never
 * reused and means the same on another machine. Create and sweep only under the catalogue's write lock.
 */
export class Staging {
  readonly #folder: string;
  readonly #lock: FileLock;
  #count = 0;

  constructor(private readonly root: string) {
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
    discard(join(this.root, this.#folder));
    discard(join(this.root, this.#folder + LOCK_SUFFIX));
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
  } catch (error) {
    log('discarding from staging failed', error);
  }
}

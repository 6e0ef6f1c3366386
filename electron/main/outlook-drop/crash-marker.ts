import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { log } from '../../engine/log.ts';

/** A file that exists only while native code is at work, so finding it at the start means that the app died there. */
export class CrashMarker {
  readonly #path: string;
  readonly #work = new Set<unknown>();
  readonly crashedLastTime: boolean;

  constructor(folder: string) {
    this.#path = join(folder, 'native-transfer-running');
    this.crashedLastTime = existsSync(this.#path);
    this.clear();
  }

  /** `work` is anything that tells one piece of work from another. */
  mark(work: unknown, active: boolean): void {
    if (active) this.#work.add(work);
    else this.#work.delete(work);
    try {
      if (this.#work.size === 0) rmSync(this.#path, { force: true });
      else {
        mkdirSync(dirname(this.#path), { recursive: true });
        writeFileSync(this.#path, '');
      }
    } catch (error) {
      log('marking a drop failed', error); // A full or read-only profile is no reason to refuse mail.
    }
  }

  async during<T>(work: () => Promise<T>): Promise<T> {
    this.mark(work, true);
    try {
      return await work();
    } finally {
      this.mark(work, false);
    }
  }

  clear(): void {
    this.#work.clear();
    this.mark(undefined, false);
  }
}

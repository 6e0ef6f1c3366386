import { type FSWatcher, watch } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

/** Waits between two looks at a folder, and ends the wait early if the system reports a change there. */
export class ChangeWaiter {
  #watcher: FSWatcher | undefined;
  #identity: string | undefined;
  #changed = new AbortController();

  /** `identity` tells a folder from another that has taken its name. */
  listenTo(folder: string, identity: string): void {
    if (this.#watcher && identity === this.#identity) return;
    this.stop();
    this.#identity = identity;
    try {
      // On Linux a recursive watch costs a handle for every file; there the polling covers subfolders.
      this.#watcher = watch(folder, { recursive: process.platform !== 'linux' }, () => this.#changed.abort());
      this.#watcher.on('error', () => this.stop());
    } catch {
      // Shares often cannot be listened to.
    }
  }

  /** Resolves at once when the signal is aborted. */
  async wait(leastMs: number, mostMs: number, signal: AbortSignal): Promise<void> {
    const wake = (): void => this.#changed.abort();
    await sleep(leastMs, undefined, { signal }).catch(() => {});
    signal.addEventListener('abort', wake);
    if (!signal.aborted)
      await sleep(Math.max(mostMs - leastMs, 0), undefined, { signal: this.#changed.signal }).catch(() => {});
    signal.removeEventListener('abort', wake);
    this.#changed = new AbortController();
  }

  stop(): void {
    this.#watcher?.close();
    this.#watcher = undefined;
  }
}

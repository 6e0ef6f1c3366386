import { type FSWatcher, watch } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

/** Waits between two looks at a folder, and ends the wait early if the system reports a change there. */
export class Alarm {
  #watcher: FSWatcher | undefined;
  #identity: string | undefined;
  #rung = new AbortController();

  /** `identity` tells a folder from another that has taken its name. */
  listenTo(folder: string, identity: string): void {
    if (this.#watcher && identity === this.#identity) return;
    this.stop();
    this.#identity = identity;
    try {
      // On Linux a recursive watch costs a handle for every file; there the polling covers subfolders.
      this.#watcher = watch(folder, { recursive: process.platform !== 'linux' }, () => this.#rung.abort());
      this.#watcher.on('error', () => this.stop());
    } catch {
      // Shares often cannot be listened to.
    }
  }

  /** Resolves at once when the signal is aborted. */
  async wait(leastMs: number, mostMs: number, signal: AbortSignal): Promise<void> {
    const ring = (): void => this.#rung.abort();
    await sleep(leastMs, undefined, { signal }).catch(() => {});
    signal.addEventListener('abort', ring);
    if (!signal.aborted)
      await sleep(Math.max(mostMs - leastMs, 0), undefined, { signal: this.#rung.signal }).catch(() => {});
    signal.removeEventListener('abort', ring);
    this.#rung = new AbortController();
  }

  stop(): void {
    this.#watcher?.close();
    this.#watcher = undefined;
  }
}

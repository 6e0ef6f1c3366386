import { type FSWatcher, watch } from 'node:fs';
import { log } from '../log.ts';
import { pause } from '../retry.ts';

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
    } catch (error) {
      log('listening to a folder failed', error); // Shares often cannot be listened to.
    }
  }

  /** Resolves at once when the signal is aborted. */
  async wait(leastMs: number, mostMs: number, signal: AbortSignal): Promise<void> {
    const wake = (): void => this.#changed.abort();
    await pause(leastMs, signal);
    signal.addEventListener('abort', wake);
    if (!signal.aborted) await pause(Math.max(mostMs - leastMs, 0), this.#changed.signal);
    signal.removeEventListener('abort', wake);
    this.#changed = new AbortController();
  }

  stop(): void {
    this.#watcher?.close();
    this.#watcher = undefined;
  }
}

import { type FSWatcher, lstatSync, watch } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { posix, sep } from 'node:path';
import { isSameStamp, stampOf } from '../../catalogue/stamps.ts';
import { isIgnored } from '../../layout.ts';
import { log } from '../../log.ts';
import type { Library } from '../../storage/library.ts';

const POLLED_AT_ONCE = 100;
/** With more names than this to check, a rescan is cheaper. */
const MOST_HINTS = 2000;

/**
 * Says cheaply whether a rescan is worth it. Change events name paths; where there are none, as on many shares, a
 * folder's time shows that its names have changed. What Intray did itself agrees with the catalogue, and is no sign.
 */
export class OutsideChanges {
  readonly #hints = new Set<string>();
  /** In the order in which they will be polled. */
  #times = new Map<string, number | undefined>();
  #hasLostTrack = false;
  #watcher: FSWatcher | undefined;

  constructor(private readonly library: Library) {}

  /** Call it before a rescan, so that what happens during it is noticed afterwards. */
  async startAfresh(folders: string[]): Promise<void> {
    this.#hints.clear();
    this.#hasLostTrack = false;
    this.#times = new Map();
    this.#listen();
    await this.addFolders(folders);
  }

  /** These are the folders whose times are polled. */
  async addFolders(folders: string[]): Promise<void> {
    const times = folders.map(
      async (folder) => [folder, this.#times.get(folder) ?? (await this.#timeOf(folder))] as const,
    );
    this.#times = new Map(await Promise.all(times));
  }

  async areLikely(): Promise<boolean> {
    await Promise.all([...this.#times].slice(0, POLLED_AT_ONCE).map(([folder, time]) => this.#poll(folder, time)));
    const hints = [...this.#hints];
    this.#hints.clear();
    return this.#hasLostTrack || hints.some((path) => !this.#agreesWithCatalogue(path));
  }

  close(): void {
    this.#watcher?.close();
    this.#watcher = undefined;
  }

  #listen(): void {
    try {
      // On Linux a recursive watch costs a handle for every file; there the polling covers subfolders.
      this.#watcher ??= watch(this.library.root, { recursive: process.platform !== 'linux' }, (_, name) => {
        if (name) this.#hint(name.replaceAll(sep, '/'));
        else this.#hasLostTrack = true;
      }).on('error', () => this.close());
    } catch (error) {
      log('listening to the library failed', error); // Shares often cannot be listened to.
    }
  }

  #hint(path: string): void {
    if (path.split('/').some(isIgnored)) return;
    if (this.#hints.size < MOST_HINTS) this.#hints.add(path);
    else this.#hasLostTrack = true;
  }

  async #poll(folder: string, before: number | undefined): Promise<void> {
    const time = await this.#timeOf(folder);
    this.#times.delete(folder);
    this.#times.set(folder, time);
    if (time === before) return;
    this.#hint(folder);
    for (const name of await readdir(this.library.absolute(folder)).catch(() => []))
      this.#hint(posix.join(folder, name));
  }

  async #timeOf(folder: string): Promise<number | undefined> {
    return (await stat(this.library.absolute(folder)).catch(() => undefined))?.mtimeMs;
  }

  #agreesWithCatalogue(path: string): boolean {
    if (path === '') return true;
    const { paths, stamps } = this.library.catalogue;
    const inside = paths.anyOutsideTrashIn(path);
    try {
      const stats = lstatSync(this.library.absolute(path));
      // Whether a folder's item is in it also shows a swap of two folders.
      if (stats.isDirectory())
        return inside ? inside.startsWith(`${path}/`) && this.#agreesWithCatalogue(inside) : this.#times.has(path);
      return !stats.isFile() || isSameStamp(stampOf(stats), stamps.at(path));
    } catch {
      return !inside && !paths.spellingOf(path) && !this.#times.has(path);
    }
  }
}

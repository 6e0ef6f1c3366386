import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, open, readdir, rename, stat, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { codeOf, IntrayError } from '../../contract/failure.ts';
import type { Item } from '../../contract/item.ts';
import { pathKey } from '../catalogue/paths.ts';
import { MAX_PATH_LENGTH, safeName } from '../filing/names.ts';
import type { JobProgress } from '../job-progress.ts';
import { log } from '../log.ts';
import { isWithin } from '../real-path.ts';
import { markAsDownloaded } from '../storage/file-marks.ts';
import { flushFolderSync } from '../storage/flush.ts';
import type { Library } from '../storage/library.ts';
import { moveWithoutOverwriting } from '../storage/no-clobber.ts';
import { StoredFiles } from '../storage/stored-files.ts';
import { clearAbandoned, WorkFolder } from '../storage/work-folder.ts';
import { toError } from '../system-errors.ts';

/** The longest path that Explorer and Office open. */
const MAX_FULL_PATH = 255;
const SHORTEST_NAME = 40;
/** Leaves room for the suffix of an unfinished copy. */
const MAX_NAME_BYTES = 250;
const LOOKS_AT_ONCE = 64;

export interface Copied {
  outcome: 'saved' | 'duplicate';
  path: string;
}

/** Gives the absolute path of a folder that copies may go to. It makes the folder, but none above it. */
export async function prepareFolder(library: Library, given: string, { create = true } = {}): Promise<string> {
  if (given.trim() === '') throw new IntrayError('usage', 'The folder is empty. Give the one to save in.');
  const folder = resolve(given);
  const found = await stat(folder).catch(() => undefined);
  if (found && !found.isDirectory()) throw new IntrayError('refused', `${folder} is a file. Choose a folder.`);
  const existing = found || !create ? folder : dirname(folder);
  if (!(await stat(existing).catch(() => undefined))?.isDirectory()) {
    throw new IntrayError(
      'not-found',
      `There is no folder ${existing}. Create it, or check that its drive is connected.`,
    );
  }
  if (isWithin(existing, library.root)) {
    throw new IntrayError('refused', `${folder} is inside the library. Choose a folder outside it for copies.`);
  }
  if (!found) await mkdir(folder).catch((error) => Promise.reject(toError(error, `make the folder ${folder}`)));
  return folder;
}

/** The names in a folder, without regard to case. */
export class Names {
  readonly #taken = new Set<string>();
  readonly #counters = new Map<string, number>();

  constructor(private readonly maxLength = MAX_PATH_LENGTH) {}

  add(name: string): void {
    this.#taken.add(pathKey(name));
  }

  safe(wanted: string, counter = 1): string {
    let name = safeName(wanted, { maxLength: this.maxLength, counter });
    while (Buffer.byteLength(name) > MAX_NAME_BYTES) name = safeName(wanted, { maxLength: name.length - 1, counter });
    return name;
  }

  /** The nearest safe name that is free. */
  claim(wanted: string): string {
    for (let counter = (this.#counters.get(wanted) ?? 0) + 1; ; counter += 1) {
      const name = this.safe(wanted, counter);
      if (this.#taken.has(pathKey(name))) continue;
      this.#counters.set(wanted, counter);
      this.add(name);
      return name;
    }
  }
}

/** Names that are short enough for Explorer and Office to open in this folder. */
export function namesFor(folder: string): Names {
  return new Names(Math.max(Math.min(MAX_FULL_PATH - folder.length - 1, MAX_PATH_LENGTH), SHORTEST_NAME));
}

/** A folder outside the library that takes ordinary, writable copies. A copy appears whole or not at all. */
export class CopyFolder {
  readonly #names: Names;
  readonly #stored: StoredFiles;
  /** A file that is there is read only when a copy of its size is due. */
  readonly #unreadBySize = new Map<number, string[]>();
  readonly #byHash = new Map<string, string>();
  readonly #emptyByName = new Map<string, string>();
  #work: WorkFolder | undefined;

  /** `path` comes from `prepareFolder`. */
  static async open(library: Library, path: string, progress: JobProgress): Promise<CopyFolder> {
    await clearAbandoned(path);
    return CopyFolder.look(library, path, progress);
  }

  /** The same without touching it, for a caller that only wants to `find`. */
  static async look(library: Library, path: string, progress: JobProgress): Promise<CopyFolder> {
    const folder = new CopyFolder(library, path, progress);
    try {
      for (const names = await readdir(path); names.length > 0; await progress.advance()) {
        await Promise.all(names.splice(0, LOOKS_AT_ONCE).map((name) => folder.#note(name)));
      }
      return folder;
    } catch (error) {
      throw toError(error, `look into ${path}`);
    }
  }

  private constructor(
    library: Library,
    readonly path: string,
    private readonly progress: JobProgress,
  ) {
    this.#names = namesFor(path);
    this.#stored = new StoredFiles(library);
  }

  /** The path of a file with the same bytes, under whatever name. An empty one must also have the `wanted` name. */
  async find({ size, sha256 }: Pick<Item, 'size' | 'sha256'>, wanted: string): Promise<string | undefined> {
    if (size === 0) return this.#emptyByName.get(pathKey(this.#names.safe(wanted)));
    const unread = this.#unreadBySize.get(size) ?? [];
    while (!this.#byHash.has(sha256) && unread.length > 0) {
      const path = unread.pop() ?? '';
      this.#byHash.set(await hashOf(path), path);
      await this.progress.advance();
    }
    return this.#byHash.get(sha256);
  }

  /** Skips a file that is there already, and gives a counter to a name that another has. */
  async copy(item: Item, wanted: string): Promise<Copied> {
    const same = await this.find(item, wanted);
    if (same) {
      await this.progress.advance(item.size);
      return { outcome: 'duplicate', path: same };
    }
    this.#work ??= new WorkFolder(this.path);
    let name = this.#names.claim(wanted);
    await this.#write(item, this.#work.pathFor(name));
    while (!moveIfFree(this.#work.pathFor(name), join(this.path, name))) {
      // Another process may be saving the very same file.
      await this.#note(name);
      const raced = await this.find(item, wanted);
      if (raced) return { outcome: 'duplicate', path: raced };
      const unfinished = this.#work.pathFor(name);
      name = this.#names.claim(wanted);
      await rename(unfinished, this.#work.pathFor(name));
    }
    flushFolderSync(this.path);
    if (item.size === 0) this.#noteEmpty(name);
    else this.#byHash.set(item.sha256, join(this.path, name));
    return { outcome: 'saved', path: join(this.path, name) };
  }

  async close(): Promise<void> {
    await this.#work?.close();
  }

  async #note(name: string): Promise<void> {
    this.#names.add(name);
    const path = join(this.path, name);
    const stats = await stat(path).catch(() => undefined);
    if (!stats?.isFile()) return;
    if (stats.size === 0) this.#noteEmpty(name);
    const unread = this.#unreadBySize.get(stats.size) ?? [];
    unread.push(path);
    this.#unreadBySize.set(stats.size, unread);
  }

  /** It may have got a counter, if a file that is not empty had its name. */
  #noteEmpty(name: string): void {
    for (const key of [name, name.replace(/ \(\d+\)(?=(\.[^.]*)?$)/, '')].map(pathKey)) {
      if (!this.#emptyByName.has(key)) this.#emptyByName.set(key, join(this.path, name));
    }
  }

  async #write(item: Item, path: string): Promise<void> {
    const handle = await open(path, 'wx');
    try {
      await writeFile(handle, this.#read(item));
      await handle.sync();
    } finally {
      await handle.close();
    }
    await markAsDownloaded([path]);
  }

  async *#read(item: Item): AsyncGenerator<Buffer> {
    for (const chunk of this.#stored.read(item)) {
      yield chunk;
      await this.progress.advance(chunk.length);
    }
  }
}

function moveIfFree(from: string, to: string): boolean {
  try {
    moveWithoutOverwriting(from, to);
    return true;
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
    return false;
  }
}

/** Empty for a file that cannot be read, which then counts as a different one. */
async function hashOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  try {
    for await (const chunk of createReadStream(path)) hash.update(chunk);
    return hash.digest('hex');
  } catch (error) {
    log('comparing a copy failed', error);
    return '';
  }
}

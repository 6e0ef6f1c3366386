import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, open, rename, stat, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { codeOf, IntrayError } from '../../contract/failure.ts';
import type { Item } from '../../contract/item.ts';
import { pathKey } from '../catalogue/paths.ts';
import { ScratchMap } from '../catalogue/sqlite/scratch-map.ts';
import { namesIn } from '../folder-entries.ts';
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
import { longestNameIn, Names, nameOfCopy } from './names.ts';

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

/** A folder outside the library that takes ordinary, writable copies. A copy appears whole or not at all. */
export class CopyFolder {
  readonly #names: Names;
  readonly #stored: StoredFiles;
  readonly #taken = new ScratchMap<null>();
  /** Names, grouped by size. A file that is there is read only when a copy of its size is due. */
  readonly #unread = new ScratchMap<string>();
  /** Names, by hash or by `emptyKey`. */
  readonly #known = new ScratchMap<string>();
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
      const looks: Promise<void>[] = [];
      for await (const name of namesIn(path)) {
        if (looks.push(folder.#note(name)) < LOOKS_AT_ONCE) continue;
        await Promise.all(looks.splice(0));
        await progress.advance();
      }
      await Promise.all(looks);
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
    this.#names = new Names(longestNameIn(path), this.#taken);
    this.#stored = new StoredFiles(library);
  }

  /** The path of a file with the same bytes, under whatever name. An empty one must also have the `wanted` name. */
  async find({ size, sha256 }: Pick<Item, 'size' | 'sha256'>, wanted: string): Promise<string | undefined> {
    const key = size === 0 ? emptyKey(nameOfCopy(wanted, longestNameIn(this.path))) : sha256;
    for (const name of this.#unread.values(String(size))) {
      if (this.#known.has(key)) break;
      this.#unread.delete(name);
      this.#known.add(await hashOf(join(this.path, name)), name);
      await this.progress.advance();
    }
    const name = this.#known.get(key);
    return name && join(this.path, name);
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
    else this.#known.add(item.sha256, name);
    return { outcome: 'saved', path: join(this.path, name) };
  }

  async close(): Promise<void> {
    for (const map of [this.#taken, this.#unread, this.#known]) map.clear();
    await this.#work?.close();
  }

  async #note(name: string): Promise<void> {
    this.#names.add(name);
    const stats = await stat(join(this.path, name)).catch(() => undefined);
    if (!stats?.isFile()) return;
    if (stats.size === 0) this.#noteEmpty(name);
    else this.#unread.add(name, name, String(stats.size));
  }

  /** It may have got a counter, if a file that is not empty had its name. */
  #noteEmpty(name: string): void {
    for (const each of [name, name.replace(/ \(\d+\)(?=(\.[^.]*)?$)/, '')]) this.#known.add(emptyKey(each), name);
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

/** No hash has a slash. */
function emptyKey(name: string): string {
  return `/${pathKey(name)}`;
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

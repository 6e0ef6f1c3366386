import { lstatSync } from 'node:fs';
import { sep } from 'node:path';
import { codeOf, type Failure } from '../../../contract/failure.ts';
import type { Mask } from '../../catalogue/search/mask.ts';
import type { LargeMap, LargeSet } from '../../catalogue/sqlite/large-map.ts';
import { isSameStamp, type Stamp, type StampedItem, type Stamps, stampOf } from '../../catalogue/stamps.ts';
import { entriesOf, type FolderEntry } from '../../folder-entries.ts';
import type { JobProgress } from '../../job-progress.ts';
import { folderOf, foldersAbove, isIgnored, PRIVATE_FOLDER } from '../../layout.ts';
import type { Library } from '../../storage/library.ts';
import { readError } from '../../system-errors.ts';
import type { Collections } from './collections/collections.ts';
import type { LargeList } from './collections/large-list.ts';
import { doubtsAbout, keyOfStamp, type Restamped } from './restamped.ts';
import { SeenFolders } from './seen-folders.ts';

/** Other work gets a turn after at most this many files or folders. */
const STEPS_A_TURN = 64;
const FILES_A_QUERY = 1000;

export interface SeenFile extends Stamp {
  path: string;
  /** When it was created, where the system says. */
  born: number;
}

/** An item whose file is not at its path as it was last seen. */
export type UnseenItem = StampedItem;

/** How the library's folders differ from the catalogue. */
export interface Survey {
  /** In the order of storing. */
  items: LargeList<UnseenItem>;
  /** Those that are not some item's file as it was last seen. */
  files: LargeList<SeenFile>;
  folders: SeenFolders;
  /** By path. */
  unreadable: LargeMap<{ path: string; error: Failure }>;
  /** The numbers of the items that are unchanged but for their stamps. */
  copied: LargeList<number>;
  unchanged: number;
}

/** Compares names, sizes and stamps. It opens no file and takes no lock, so what it says must be checked again. */
export async function survey(library: Library, collections: Collections, progress: JobProgress): Promise<Survey> {
  return new Surveyor(library, collections, progress).run();
}

class Surveyor {
  readonly #result: Survey;
  readonly #stamps: Stamps;
  readonly #root: string;
  /** The items whose files have not been met. */
  readonly #unseen: Mask;
  readonly #restamped: LargeList<Restamped>;
  #steps = 0;

  constructor(
    private readonly library: Library,
    private readonly collections: Collections,
    private readonly progress: JobProgress,
  ) {
    this.#stamps = library.catalogue.stamps;
    this.#root = library.root.endsWith(sep) ? library.root : library.root + sep;
    this.#unseen = this.#stamps.expectedFiles();
    this.#restamped = collections.list();
    this.#result = {
      items: collections.list(),
      files: collections.list(),
      folders: new SeenFolders(collections),
      unreadable: collections.map(),
      copied: collections.list(),
      unchanged: 0,
    };
  }

  async run(): Promise<Survey> {
    await this.#walk();
    await this.#judgeRestamped();
    await this.#listUnseen();
    return this.#result;
  }

  async #walk(): Promise<void> {
    const folders = this.#result.folders.all;
    const enters = folderFilter(this.#stamps);
    const pending: SeenFile[] = [];
    // The list is also the queue: a folder that is added during the loop gets its turn.
    for (const folder of folders) {
      for (const { name, isFile, isFolder } of this.#list(folder)) {
        const path = folder ? `${folder}/${name}` : name;
        const file = isFile && this.#lookAt(path);
        if (file) pending.push(file);
        else if (isFolder && path !== PRIVATE_FOLDER && enters(name)) folders.push(path);
        if (pending.length === FILES_A_QUERY) this.#compare(pending.splice(0));
        if (this.#endsTurn()) await this.progress.advance();
      }
    }
    this.#compare(pending);
  }

  #compare(files: SeenFile[]): void {
    const holders = this.#stamps.holdersOf(files);
    for (const [place, file] of files.entries()) {
      const holder = holders[place];
      const isSame = isSameStamp(file, holder?.stamp);
      if (!holder || (holder.editable && !isSame)) {
        this.#result.files.push(file);
        continue;
      }
      const { number, stamp } = holder;
      this.#unseen.delete(number);
      if (isSame) this.#noteUnchanged(file.path);
      else this.#restamped.push({ number, oldKey: keyOfStamp(stamp), newKey: keyOfStamp(file) });
    }
  }

  async #judgeRestamped(): Promise<void> {
    const { library, collections, progress } = this;
    const { files, copied } = this.#result;
    const others = { items: this.#stampsOfUnseen(), files };
    const isDoubtful = await doubtsAbout(this.#restamped, others, collections, progress);
    const doubtful = collections.list<number>();
    for (const one of this.#restamped) {
      (isDoubtful(one) ? doubtful : copied).push(one.number);
      if (this.#endsTurn()) await progress.advance();
    }

    for (const { path } of library.items.filesAt(copied)) {
      this.#noteUnchanged(path);
      if (this.#endsTurn()) await progress.advance();
    }
    for (const number of doubtful) this.#unseen.add(number);
    for (const { path } of library.items.filesAt(doubtful)) {
      const file = this.#lookAt(path);
      if (file) files.push(file);
    }
  }

  *#stampsOfUnseen(): Generator<Stamp | undefined> {
    for (const number of this.#unseen) yield this.#stamps.itemAt(number)?.stamp;
  }

  async #listUnseen(): Promise<void> {
    const { items, files, unreadable } = this.#result;
    let unexplained: LargeSet | undefined;
    for (const number of this.#unseen) {
      if (this.#endsTurn()) await this.progress.advance();
      const entry = this.#stamps.itemAt(number);
      if (!entry) continue;
      const { item, stamp } = entry;
      // What cannot be looked at is not known to be gone.
      if ([item.path, ...foldersAbove(item.path)].some((place) => unreadable.has(place))) continue;
      // Another Intray may have moved it meanwhile, to a folder that had had its turn.
      if (stamp && isSameStamp(stamp, this.library.stampAt(item.path))) {
        unexplained ??= this.collections.set(files, ({ inode }) => String(inode));
        if (!unexplained.has(String(stamp.inode))) continue;
      }
      items.push(entry);
    }
  }

  #list(folder: string): FolderEntry[] {
    try {
      return entriesOf(this.#root + folder);
    } catch (error) {
      this.#noteFault(folder, error);
      return [];
    }
  }

  #lookAt(path: string): SeenFile | undefined {
    try {
      const stats = lstatSync(this.#root + path);
      return { path, born: stats.birthtimeMs, ...stampOf(stats) };
    } catch (error) {
      this.#noteFault(path, error);
      return undefined;
    }
  }

  #noteUnchanged(path: string): void {
    this.#result.folders.noteUsed(folderOf(path));
    this.#result.unchanged += 1;
  }

  #noteFault(path: string, cause: unknown): void {
    if (path === '') throw cause;
    // A name that is not valid UTF-8 cannot be opened by its text, and so seems to have vanished.
    if (/^(ENOENT|ENOTDIR)$/.test(codeOf(cause)) && !path.includes('\ufffd')) return;
    this.#result.unreadable.set(path, { path, error: failureAt(path, cause) });
  }

  #endsTurn(): boolean {
    return ++this.#steps % STEPS_A_TURN === 0;
  }
}

function failureAt(path: string, cause: unknown): Failure {
  const { code, message } = readError(cause, path);
  if (code !== 'not-found') return { code, message };
  return { code: 'unreadable', message: `${path} has a name that is not valid Unicode. Rename it.` };
}

/** Recycle bins and other programs' folders are passed over, unless an item's folder happens to have such a name. */
function folderFilter(stamps: Stamps): (name: string) => boolean {
  const answers = new Map<string, boolean>();
  return (name) => {
    if (!isIgnored(name)) return true;
    const answer = answers.get(name) ?? stamps.hasFolderNamed(name);
    answers.set(name, answer);
    return answer;
  };
}

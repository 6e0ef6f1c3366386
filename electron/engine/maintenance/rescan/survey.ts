import { lstatSync } from 'node:fs';
import { sep } from 'node:path';
import { codeOf } from '../../../contract/failure.ts';
import { isSameStamp, type Stamp, type StampedItem, type Stamps, stampOf } from '../../catalogue/stamps.ts';
import { entriesOf, type FolderEntry } from '../../folder-entries.ts';
import type { JobProgress } from '../../job-progress.ts';
import { folderOf, foldersAbove, isIgnored, PRIVATE_FOLDER } from '../../layout.ts';
import type { Library } from '../../storage/library.ts';
import { Restamped } from './restamped.ts';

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
  items: UnseenItem[];
  /** Those that are not some item's file as it was last seen. */
  files: SeenFile[];
  /** Every folder, shallowest first, and whether an unchanged item lies directly in it. */
  folders: Map<string, boolean>;
  unreadable: Map<string, unknown>;
  /** The numbers of the items that are unchanged but for their stamps. */
  copied: number[];
  unchanged: number;
}

/** Compares names, sizes and stamps. It opens no file and takes no lock, so what it says must be checked again. */
export async function survey(library: Library, progress: JobProgress): Promise<Survey> {
  const { stamps } = library.catalogue;
  const unseen = stamps.expectedFiles();
  const pending: (SeenFile & { folder: string })[] = [];
  const result: Survey = { items: [], files: [], folders: new Map(), unreadable: new Map(), copied: [], unchanged: 0 };
  const restamped = new Restamped();
  const enters = folderFilter(stamps);
  const root = library.root.endsWith(sep) ? library.root : library.root + sep;
  const noteFault = (path: string, error: unknown): void => {
    if (path === '') throw error;
    // A name that is not valid UTF-8 cannot be opened by its text, and so seems to have vanished.
    if (!/^(ENOENT|ENOTDIR)$/.test(codeOf(error)) || path.includes('\ufffd')) result.unreadable.set(path, error);
  };

  function lookAt(path: string, folder: string): SeenFile & { folder: string } {
    const stats = lstatSync(root + path);
    return { path, folder, born: stats.birthtimeMs, ...stampOf(stats) };
  }

  function comparePending(): void {
    const holders = stamps.holdersOf(pending);
    for (const [place, file] of pending.splice(0).entries()) {
      const holder = holders[place];
      const isSame = isSameStamp(file, holder?.stamp);
      if (!holder || (holder.editable && !isSame)) {
        result.files.push(file);
        continue;
      }
      unseen.delete(holder.number);
      if (isSame) noteUnchanged(file.folder);
      else restamped.add(holder.number, holder.stamp, file);
    }
  }

  function noteUnchanged(folder: string): void {
    result.folders.set(folder, true);
    result.unchanged += 1;
  }

  function* stampsOfUnseen(): Generator<Stamp | undefined> {
    for (const number of unseen) yield stamps.itemAt(number)?.stamp;
  }

  function list(folder: string): FolderEntry[] {
    try {
      return entriesOf(root + folder);
    } catch (error) {
      noteFault(folder, error);
      return [];
    }
  }

  // The map is also the queue: a folder that is added during the loop gets its turn.
  let steps = 0;
  for (const folder of result.folders.set('', false).keys()) {
    for (const { name, isFile, isFolder } of list(folder)) {
      const path = folder ? `${folder}/${name}` : name;
      try {
        if (isFile) pending.push(lookAt(path, folder));
        else if (isFolder && path !== PRIVATE_FOLDER && enters(name)) result.folders.set(path, false);
      } catch (error) {
        noteFault(path, error);
      }
      if (pending.length === FILES_A_QUERY) comparePending();
      if (++steps % STEPS_A_TURN === 0) await progress.advance();
    }
  }
  comparePending();

  const { copied, doubtful } = restamped.divide(stampsOfUnseen(), result.files);
  result.copied = copied;
  for (const { path } of library.items.filesAt(copied)) {
    noteUnchanged(folderOf(path));
    if (++steps % STEPS_A_TURN === 0) await progress.advance();
  }
  for (const number of doubtful) unseen.add(number);
  for (const { path } of library.items.filesAt(doubtful)) {
    try {
      result.files.push(lookAt(path, folderOf(path)));
    } catch (error) {
      noteFault(path, error);
    }
  }

  const unexplained = new Set(result.files.map(({ inode }) => inode));
  for (const number of unseen) {
    if (++steps % STEPS_A_TURN === 0) await progress.advance();
    const entry = stamps.itemAt(number);
    if (!entry) continue;
    const {
      item: { path },
      stamp,
    } = entry;
    // What cannot be looked at is not known to be gone.
    if ([path, ...foldersAbove(path)].some((place) => result.unreadable.has(place))) continue;
    // Another Intray may have moved it meanwhile, to a folder that had had its turn.
    if (stamp && !unexplained.has(stamp.inode) && isSameStamp(stamp, library.stampAt(path))) continue;
    result.items.push(entry);
  }
  return result;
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

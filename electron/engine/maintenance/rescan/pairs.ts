import type { LargeMap } from '../../catalogue/sqlite/large-map.ts';
import type { JobProgress } from '../../job-progress.ts';
import { isIgnored } from '../../layout.ts';
import type { Collections } from './collections/collections.ts';
import type { LargeList } from './collections/large-list.ts';
import { FolderMoves } from './folder-moves.ts';
import type { SeenFile, Survey, UnseenItem } from './survey.ts';

/** Some programs save by giving the old version such a name. */
const BACKUP = /(~|\.(bak|wbk|xlk))$/i;

export interface HashedFile extends SeenFile {
  /** Left out if it was not worth reading, and null if it could not be read. */
  sha256?: string | null;
}

export interface Match extends UnseenItem {
  file: HashedFile;
  /** The file is in the item's place, but has other bytes. */
  differs: boolean;
}

export type Key = string | false | null | undefined;

/** The items and files of a survey that have been paired so far, and those that are left. */
export class Pairs {
  items: LargeList<UnseenItem>;
  files: LargeList<HashedFile>;
  readonly matches: LargeList<Match>;
  #folderMoves: FolderMoves | undefined;

  /** It uses up the survey's items. */
  constructor(
    private readonly survey: Survey,
    private readonly collections: Collections,
    private readonly progress: JobProgress,
  ) {
    this.items = survey.items;
    this.files = collections.list(survey.files);
    this.matches = collections.list();
  }

  get canJoinMore(): boolean {
    return this.items.size > 0 && this.files.size > 0;
  }

  /** Pairs the items and files that are left and have the same key, in their order. */
  async join(
    ofItem: (item: UnseenItem) => Key,
    ofFile: (file: HashedFile) => Key,
    { ifUnique = false, differs = false } = {},
  ): Promise<void> {
    if (!this.canJoinMore) return;
    const { collections, progress } = this;
    const free = collections.map<HashedFile>();
    for (const file of this.files) {
      const key = ofFile(file);
      if (key) free.set(file.path, file, key);
      await progress.advance();
    }
    if (free.size === 0) return;

    const claims = ifUnique ? await this.#countClaims(ofItem) : undefined;
    const left = collections.list<UnseenItem>();
    for (const item of this.items) {
      const key = ofItem(item);
      const files = key ? free.values(key) : [];
      const file = firstToFollow(item, claims && key ? onlyOne(files, claims.get(key)) : files);
      if (file) {
        this.matches.push({ ...item, file, differs });
        free.delete(file.path);
        this.#folderMoves = undefined;
      } else left.push(item);
      await progress.advance();
    }

    const { items, files } = this;
    this.items = left;
    this.files = collections.list(files, (file) => !ofFile(file) || free.has(file.path));
    for (const spent of [items, files, free, claims]) spent?.clear();
  }

  folderMoves(): FolderMoves {
    this.#folderMoves ??= new FolderMoves(this.matches, this.survey.folders, this.collections);
    return this.#folderMoves;
  }

  /** How many items have each key. */
  async #countClaims(ofItem: (item: UnseenItem) => Key): Promise<LargeMap<number>> {
    const claims = this.collections.map<number>();
    for (const item of this.items) {
      const key = ofItem(item);
      if (key) claims.set(key, (claims.get(key) ?? 0) + 1);
      await this.progress.advance();
    }
    return claims;
  }
}

/** Nothing, unless one file and one item have the key. */
function onlyOne([first, second]: Iterable<HashedFile>, claims: number | undefined): HashedFile[] {
  return first && !second && claims === 1 ? [first] : [];
}

function firstToFollow(item: UnseenItem, files: Iterable<HashedFile>): HashedFile | undefined {
  for (const file of files) if (mayFollow(item, file)) return file;
  return undefined;
}

/** Whether an item may follow its file there. Word, for one, gives the old version a passing name while it saves. */
function mayFollow({ item, editable }: UnseenItem, { path }: SeenFile): boolean {
  if (path === item.path) return true;
  const oldNames = item.path.split('/');
  return path
    .split('/')
    .every((name) => !(isIgnored(name) || (editable && BACKUP.test(name))) || oldNames.includes(name));
}

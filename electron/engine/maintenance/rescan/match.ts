import { posix } from 'node:path';
import { pathKey } from '../../catalogue/paths.ts';
import type { Stamp } from '../../catalogue/stamps.ts';
import { isIgnored } from '../../layout.ts';
import { FolderMoves } from './folder-moves.ts';
import type { SeenFile, Survey, UnseenItem } from './survey.ts';

/** Some programs save by giving the old version such a name. */
const BACKUP = /(~|\.(bak|wbk|xlk))$/i;

export interface Match extends UnseenItem {
  file: SeenFile;
  /** The file is in the item's place, but has other bytes. */
  differs: boolean;
}

export interface Matching {
  matches: Match[];
  /** The items and the files that are left over. */
  lost: UnseenItem[];
  unknown: SeenFile[];
  folderMoves: FolderMoves;
}

/** Undefined if the file cannot be read now. */
export type HashOf = (file: SeenFile) => Promise<string | undefined>;
type Key = string | false | undefined;

/** Works out which file is whose. Only a file that its stamp cannot tell, and that has an item's size, is read. */
export async function matchFiles(survey: Survey, hashOf: HashOf): Promise<Matching> {
  const pairs = new Pairs(survey);
  const stampKey = (stamp?: Stamp): Key => Boolean(stamp?.inode) && `${stamp?.size} ${stamp?.inode} ${stamp?.modified}`;
  pairs.join(({ stamp }) => stampKey(stamp), stampKey, { ifUnique: true });

  const inPlace = new Map([...pairs.files].map((file) => [file.path, file]));
  const sizes = new Set([...pairs.items].map(({ item }) => item.size));
  const hashes = new Map<SeenFile, string | undefined>();
  for (const file of pairs.files) if (sizes.has(file.size)) hashes.set(file, await hashOf(file));
  joinEqualFiles(pairs, hashes, inPlace);

  // A file that could not be read may yet prove to be unchanged.
  const unread = new Set([...hashes].flatMap(([file, hash]) => (hash ? [] : [file])));
  const folderMoves = pairs.folderMoves();
  const differs = { differs: true };
  pairs.join(
    ({ item }) => item.path,
    ({ path }) => path,
    differs,
  );
  pairs.join(
    ({ item }) => pathKey(folderMoves.placeOf(item.path)),
    ({ path }) => pathKey(path),
    differs,
  );
  // A document that was moved and edited is still the same file, unless a new one was given its number.
  const byInode = new Map([...pairs.files].map((file) => [file.inode, file]));
  const sameFile = ({ item, editable, stamp }: UnseenItem): Key => {
    const file = editable && stamp?.inode ? byInode.get(stamp.inode) : undefined;
    return file && file.born > 0 && file.born <= Date.parse(item.addedAt) && file.path;
  };
  pairs.join(sameFile, ({ path }) => path, { ...differs, ifUnique: true });
  return {
    matches: pairs.matches.filter(({ file }) => !unread.has(file)),
    lost: [...pairs.items],
    unknown: [...pairs.files].filter((file) => !unread.has(file)),
    folderMoves: pairs.folderMoves(),
  };
}

/** Among equal files, each item gets the one that is most plainly its own. */
function joinEqualFiles(pairs: Pairs, hashes: Map<SeenFile, string | undefined>, inPlace: Map<string, SeenFile>): void {
  const itemHashes = new Set([...pairs.items].map(({ item }) => item.sha256));
  // A document that staff edited stays itself, although they kept a copy of what it was.
  const isEdited = ({ item, editable }: UnseenItem): boolean => {
    const file = inPlace.get(item.path);
    return editable && file !== undefined && pairs.files.has(file) && !itemHashes.has(hashes.get(file) ?? '');
  };
  type Part = (path: string) => string;
  const joinBy = (ofItem: Part, ofFile = ofItem, options = {}): void =>
    pairs.join(
      (unseen) => !isEdited(unseen) && `${unseen.item.sha256} ${ofItem(unseen.item.path)}`,
      (file) => hashes.has(file) && `${hashes.get(file)} ${ofFile(file.path)}`,
      options,
    );
  const whole: Part = (path) => path;
  const nothing: Part = () => '';

  joinBy(whole);
  joinBy(nothing, nothing, { ifUnique: true });
  const folderMoves = pairs.folderMoves();
  joinBy((path) => folderMoves.placeOf(path), whole);
  for (const names of [3, 2]) joinBy((path) => path.split('/').slice(-names).join('/'));
  joinBy((path) => posix.dirname(folderMoves.placeOf(path)), posix.dirname);
  joinBy(posix.basename);
  joinBy(nothing);
}

/** Whether an item may follow its file there. Word, for one, gives the old version a passing name while it saves. */
function mayFollow({ item, editable }: UnseenItem, { path }: SeenFile): boolean {
  if (path === item.path) return true;
  const oldNames = item.path.split('/');
  return path
    .split('/')
    .every((name) => !(isIgnored(name) || (editable && BACKUP.test(name))) || oldNames.includes(name));
}

class Pairs {
  readonly items: Set<UnseenItem>;
  readonly files: Set<SeenFile>;
  readonly matches: Match[] = [];

  constructor(private readonly survey: Survey) {
    this.items = new Set(survey.items);
    this.files = new Set(survey.files);
  }

  /** Pairs the items and files that are left and have the same key, in their order. */
  join(
    ofItem: (item: UnseenItem) => Key,
    ofFile: (file: SeenFile) => Key,
    { ifUnique = false, differs = false } = {},
  ): void {
    if (this.items.size === 0) return;
    const filesByKey = grouped(this.files, ofFile);
    for (const [key, items] of grouped(this.items, ofItem)) {
      const files = new Set(filesByKey.get(key));
      if (ifUnique && (items.length > 1 || files.size > 1)) continue;
      for (const item of items) {
        for (const file of files) {
          if (!mayFollow(item, file)) continue;
          this.matches.push({ ...item, file, differs });
          this.items.delete(item);
          this.files.delete(file);
          files.delete(file);
          break;
        }
      }
    }
  }

  folderMoves(): FolderMoves {
    return new FolderMoves(
      this.matches.map(({ item, file }) => [item.path, file.path]),
      this.survey.folders,
    );
  }
}

function grouped<T>(values: Iterable<T>, keyOf: (value: T) => Key): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const value of values) {
    const key = keyOf(value);
    if (key && !groups.get(key)?.push(value)) groups.set(key, [value]);
  }
  return groups;
}

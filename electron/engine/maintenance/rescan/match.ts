import { posix } from 'node:path';
import { pathKey } from '../../catalogue/paths.ts';
import type { JobProgress } from '../../job-progress.ts';
import type { Collections } from './collections/collections.ts';
import type { LargeList } from './collections/large-list.ts';
import type { FolderMoves } from './folder-moves.ts';
import { type HashedFile, type Key, type Match, Pairs } from './pairs.ts';
import { keyOfStamp } from './restamped.ts';
import type { SeenFile, Survey, UnseenItem } from './survey.ts';

export interface Matching {
  matches: LargeList<Match>;
  /** The items and the files that are left over. */
  lost: LargeList<UnseenItem>;
  unknown: LargeList<SeenFile>;
  folderMoves: FolderMoves;
}

/** Null if the file cannot be read now. */
type HashOf = (file: SeenFile) => Promise<string | null>;

/** Works out which file is whose. Only a file that its stamp cannot tell, and that has an item's size, is read. */
export async function matchFiles(
  survey: Survey,
  hashOf: HashOf,
  collections: Collections,
  progress: JobProgress,
): Promise<Matching> {
  const pairs = new Pairs(survey, collections, progress);
  await pairs.join(({ stamp }) => keyOfStamp(stamp), keyOfStamp, { ifUnique: true });
  if (pairs.canJoinMore) {
    await hashLikelyFiles(pairs, hashOf, collections);
    await joinEqualFiles(pairs, collections);
  }
  if (pairs.canJoinMore) await joinChangedFiles(pairs, collections);

  const folderMoves = pairs.folderMoves();
  // A file that could not be read may yet prove to be unchanged.
  const matches = collections.list(pairs.matches, ({ file }) => file.sha256 !== null);
  const unknown = collections.list(pairs.files, (file) => file.sha256 !== null);
  for (const spent of [pairs.matches, pairs.files]) spent.clear();
  return { matches, lost: pairs.items, unknown, folderMoves };
}

async function hashLikelyFiles(pairs: Pairs, hashOf: HashOf, collections: Collections): Promise<void> {
  const sizes = collections.set(pairs.items, ({ item }) => String(item.size));
  const files = collections.list<HashedFile>();
  for (const file of pairs.files)
    files.push(sizes.has(String(file.size)) ? { ...file, sha256: await hashOf(file) } : file);
  pairs.files = files;
  sizes.clear();
}

/** Among equal files, each item gets the one that is most plainly its own. */
async function joinEqualFiles(pairs: Pairs, collections: Collections): Promise<void> {
  const itemHashes = collections.set(pairs.items, ({ item }) => item.sha256);
  const withNewBytes = collections.set(pairs.files, ({ path, sha256 }) => !itemHashes.has(sha256 ?? '') && path);
  itemHashes.clear();
  // A document that staff edited stays itself, although they kept a copy of what it was.
  const isEdited = ({ item, editable }: UnseenItem): boolean => editable && withNewBytes.has(item.path);
  type Part = (path: string) => string;
  const joinBy = (ofItem: Part, ofFile = ofItem, options = {}): Promise<void> =>
    pairs.join(
      (unseen) => !isEdited(unseen) && `${unseen.item.sha256} ${ofItem(unseen.item.path)}`,
      ({ sha256, path }) => sha256 && `${sha256} ${ofFile(path)}`,
      options,
    );
  const whole: Part = (path) => path;
  const nothing: Part = () => '';

  await joinBy(whole);
  await joinBy(nothing, nothing, { ifUnique: true });
  const folderMoves = pairs.folderMoves();
  await joinBy((path) => folderMoves.placeOf(path), whole);
  for (const names of [3, 2]) await joinBy((path) => path.split('/').slice(-names).join('/'));
  await joinBy((path) => posix.dirname(folderMoves.placeOf(path)), posix.dirname);
  await joinBy(posix.basename);
  await joinBy(nothing);
  withNewBytes.clear();
}

/** A file with other bytes is still an item's if it is in its place, or went along with its folder. */
async function joinChangedFiles(pairs: Pairs, collections: Collections): Promise<void> {
  const folderMoves = pairs.folderMoves();
  const differs = { differs: true };
  await pairs.join(
    ({ item }) => item.path,
    ({ path }) => path,
    differs,
  );
  await pairs.join(
    ({ item }) => pathKey(folderMoves.placeOf(item.path)),
    ({ path }) => pathKey(path),
    differs,
  );

  // A document that was moved and edited is still the same file, unless a new one was given its number.
  const byInode = collections.map<SeenFile>();
  for (const file of pairs.files) byInode.set(String(file.inode), file);
  const sameFile = ({ item, editable, stamp }: UnseenItem): Key => {
    const file = editable && stamp?.inode ? byInode.get(String(stamp.inode)) : undefined;
    return file && file.born > 0 && file.born <= Date.parse(item.addedAt) && file.path;
  };
  await pairs.join(sameFile, ({ path }) => path, { ...differs, ifUnique: true });
  byInode.clear();
}

import { posix } from 'node:path';
import type { Item } from '../../../contract/item.ts';
import type { FolderMove } from '../../../contract/rescan.ts';
import type { FollowedPath } from '../../catalogue/organising/places.ts';
import { repointRules } from '../../catalogue/organising/rules.ts';
import { repointSearches } from '../../catalogue/organising/saved-searches.ts';
import { pathKey } from '../../catalogue/paths.ts';
import type { LargeMap } from '../../catalogue/sqlite/large-map.ts';
import { isSameStamp } from '../../catalogue/stamps.ts';
import type { CatalogueWriter } from '../../catalogue/writer.ts';
import { folderOf, isMonthFolder } from '../../layout.ts';
import type { Library, Write } from '../../storage/library.ts';
import { vacate } from '../adopt/commit-trees.ts';
import type { Collections } from './collections/collections.ts';
import type { LargeList } from './collections/large-list.ts';
import { type Copy, mergeCopy } from './copies.ts';
import type { Matching } from './match.ts';
import type { Match } from './pairs.ts';
import type { SeenFolders } from './seen-folders.ts';

export interface Following extends Matching {
  library: Library;
  collections: Collections;
  copies: LargeList<Copy>;
  /** The outermost folders that have moved. */
  renamed: LargeList<FolderMove>;
  /** The same less messages' own, deepest first. */
  sharedFolders: FolderMove[];
  folders: SeenFolders;
}

type Located = Pick<Item, 'id' | 'path'>;
/** By the item's id. */
type Moves = LargeMap<Match>;

/** Gives items the paths that their files now have, all in one write, and returns those that moved. It moves no file. */
export function follow(following: Following): Iterable<Match> {
  const { library, collections, folderMoves } = following;
  return library.write((write) => {
    const { writer, endStep } = write;
    const possible = wantedMoves(following, write);
    freePaths(following, write, possible);
    const moves = collections.list(possible.values());
    const absent = absentItems(following, possible);

    repoint(library, following.sharedFolders);
    writer.followPaths(followedPaths(following, moves));
    for (const { item, file, differs } of moves) {
      if (!possible.has(library.items.get(item.id).parentId ?? '')) writer.note('moved', item.id);
      showName(writer, item, file.path);
      if (!differs) library.catalogue.stamps.set(item.id, file);
      endStep();
    }
    for (const item of absent) {
      carryAlong(library, writer, item, folderMoves.placeOf(item.path));
      endStep();
    }
    return moves;
  });
}

/** At most one to each path. On the way it merges the copies, and notes the new stamps of files that stayed. */
function wantedMoves({ library, collections, matches, copies }: Following, { writer, endStep }: Write): Moves {
  const moves = collections.map<Match>();
  const idsByTarget = collections.map<string>();
  function note(match: Match): void {
    const { item, file, differs } = match;
    if (item.path !== file.path) {
      const rival = idsByTarget.get(pathKey(file.path));
      if (rival) moves.delete(rival);
      idsByTarget.set(pathKey(file.path), item.id);
      moves.set(item.id, match);
    } else if (!differs) library.catalogue.stamps.set(item.id, file);
  }

  const merged = collections.list(copies, (copy) => stillHolds(library, copy) && isAsSeen(library, copy.copy));
  for (const copy of merged.reversed()) {
    mergeCopy(library, writer, copy);
    endStep();
  }
  for (const match of matches) if (stillHolds(library, match)) note(match);
  for (const copy of merged) note(copy);
  idsByTarget.clear();
  return moves;
}

/** Another process may have changed the item since the survey, and staff its file. */
function stillHolds(library: Library, { item, file, stamp }: Match): boolean {
  if (!isAsSeen(library, item) || !isSameStamp(file, library.stampAt(file.path))) return false;
  return pathKey(file.path) === pathKey(item.path) || !stamp || !isSameStamp(stamp, library.stampAt(item.path));
}

function isAsSeen({ catalogue }: Library, { id, path }: Located): boolean {
  return catalogue.paths.holderOf(path) === id && catalogue.paths.spellingOf(path) === path;
}

/** An item that is in the trash or gone gives up its path. Any other keeps it, and the move that wanted it is dropped. */
function freePaths({ library, collections, lost }: Following, { writer, endStep }: Write, moves: Moves): void {
  const { items, paths } = library.catalogue;
  const lostIds = collections.set(lost, ({ item }) => item.id);
  const contested = collections.list(moves.values(), ({ file }) => paths.has(file.path));
  for (let before = -1; before !== moves.size; ) {
    before = moves.size;
    for (const { item, file } of contested) {
      const holder = paths.holderOf(file.path) ?? '';
      if (!moves.has(holder) && !lostIds.has(holder) && !items.trashedWith(holder)) moves.delete(item.id);
    }
  }
  for (const { item, file } of contested) {
    if (moves.has(item.id) && !moves.has(paths.holderOf(file.path) ?? '')) vacate(library, writer, file.path);
    endStep();
  }
  lostIds.clear();
}

/** What is in the trash or missing goes along with its folder, so that it comes back where staff now look. */
function absentItems({ library, collections, renamed, lost }: Following, moves: Moves): Iterable<Located> {
  if (renamed.size === 0) return [];
  // One renamed folder may lie within another.
  const absent = collections.map<Located>();
  const note = ({ id, path }: Located): void => absent.set(id, { id, path });
  for (const [from] of renamed) for (const item of library.catalogue.folders.itemsIn(from, 'trashed')) note(item);
  for (const { item } of lost) if (!moves.has(item.id) && isAsSeen(library, item)) note(item);
  return absent.values();
}

/** Saved searches and rules stay with their folders. They go by way of unused names, since folders may have swapped. */
function repoint({ catalogue }: Library, moves: FolderMove[]): void {
  const steps = moves.map(([from, to]) => ({ from, via: crypto.randomUUID(), to }));
  for (const { from, via } of steps) repointSearches(catalogue, from, via);
  for (const { via, to } of steps) repointSearches(catalogue, via, to);
  // In a rule, braces would read as a field.
  const plain = steps.filter(({ to }) => !/[{}]/.test(to));
  for (const { from, via } of plain) repointRules(catalogue, from, via);
  for (const { via, to } of plain) repointRules(catalogue, via, to);
}

/** A message keeps its own folder if that went along whole, under whatever name. */
function followedPaths(following: Following, moves: LargeList<Match>): LargeList<FollowedPath> {
  const { library, collections, folderMoves, folders } = following;
  // For each folder that got files, the one that they came from, or null if there were several.
  const sources = collections.map<string | null>();
  for (const { item, file } of moves) {
    const [from, to] = [folderOf(item.path), folderOf(file.path)];
    const earlier = sources.get(to);
    if (earlier !== from && earlier !== null) sources.set(to, earlier === undefined ? from : null);
  }
  const uses = folders.usesOf(sources);

  function keepsFolder({ item, file }: Match): boolean {
    const [from, to] = [folderOf(item.path), folderOf(file.path)];
    if (from === to) return true;
    const isAlone = to !== '' && !isMonthFolder(to) && uses.get(to) !== 'directly' && sources.get(to) !== null;
    return isAlone && (posix.basename(from) === posix.basename(to) || folderOf(folderMoves.placeOf(item.path)) === to);
  }

  const places = collections.list<FollowedPath>();
  for (const move of moves) {
    const { id } = move.item;
    const ownsFolder = library.items.factsOf(id).ownsFolder === true && keepsFolder(move);
    places.push({ id, path: move.file.path, ownsFolder });
  }
  for (const map of [sources, uses]) map.clear();
  return places;
}

function carryAlong(library: Library, writer: CatalogueWriter, { id, path }: Located, wanted: string): void {
  if (wanted === path) return;
  const holder = library.catalogue.paths.holderOf(wanted);
  const ownsFolder = library.items.factsOf(id).ownsFolder;
  writer.setPath(id, holder && holder !== id ? library.paths.freePathBeside(wanted) : wanted, ownsFolder);
}

/** Lists show the name that staff gave a file in Explorer. */
function showName(writer: CatalogueWriter, item: Match['item'], path: string): void {
  const name = posix.basename(path);
  if (name !== posix.basename(item.path)) writer.setName(item.id, name === item.name ? null : name);
}

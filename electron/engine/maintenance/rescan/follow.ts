import { posix } from 'node:path';
import type { Item } from '../../../contract/item.ts';
import type { FolderMove, RescanEvent } from '../../../contract/rescan.ts';
import type { FollowedPath } from '../../catalogue/organising/places.ts';
import { repointRules } from '../../catalogue/organising/rules.ts';
import { repointSearches } from '../../catalogue/organising/saved-searches.ts';
import { pathKey } from '../../catalogue/paths.ts';
import { isSameStamp } from '../../catalogue/stamps.ts';
import type { CatalogueWriter } from '../../catalogue/writer.ts';
import { folderOf, isMonthFolder } from '../../layout.ts';
import type { Library } from '../../storage/library.ts';
import { vacate } from '../adopt/commit-trees.ts';
import { type Copy, mergeCopy } from './copies.ts';
import type { Match, Matching } from './match.ts';
import type { Survey } from './survey.ts';

export interface Following extends Matching {
  copies: Copy[];
  /** The folders that have moved, less messages' own, deepest first. */
  sharedFolders: FolderMove[];
  folders: Survey['folders'];
}

/** Gives items the paths that their files now have, all in one write. It moves no file. */
export function follow(library: Library, following: Following): RescanEvent[] {
  const { folderMoves, lost } = following;
  return library.write(({ writer }) => {
    const copies = following.copies.filter((copy) => stillHolds(library, copy) && isAsSeen(library, copy.copy));
    for (const copy of copies.toReversed()) mergeCopy(library, writer, copy);
    const matches = [...following.matches.filter((match) => stillHolds(library, match)), ...copies];
    const moves = withFreePaths(library, writer, matches, new Set(lost.map(({ item }) => item.id)));

    // What is in the trash or missing goes along with its folder, so that it comes back where staff now look.
    const renamed = folderMoves.outermost();
    const moved = new Set(moves.map(({ item }) => item.id));
    const missing = lost.map(({ item }) => item).filter((item) => !moved.has(item.id) && isAsSeen(library, item));
    const trashed = renamed.flatMap(([from]) => [...library.catalogue.folders.itemsIn(from, 'trashed')]);
    // One renamed folder may lie within another.
    const absent = new Map([...trashed, ...(renamed.length > 0 ? missing : [])].map((item) => [item.id, item]));

    repoint(library, following.sharedFolders);
    writer.followPaths(followedPaths(library, moves, following));
    for (const item of absent.values()) carryAlong(library, writer, item, folderMoves.placeOf(item.path));
    for (const { item, file } of moves) showName(writer, item, file.path);
    for (const { item, file, differs } of matches) {
      if (!differs && (file.path === item.path || moved.has(item.id))) library.catalogue.stamps.set(item.id, file);
    }
    return moves.map(({ item, file }) => ({ outcome: 'moved', id: item.id, path: file.path, from: item.path }));
  });
}

/** Another process may have changed the item since the survey, and staff its file. */
function stillHolds(library: Library, { item, file, stamp }: Match): boolean {
  if (!isAsSeen(library, item) || !isSameStamp(file, library.stampAt(file.path))) return false;
  return pathKey(file.path) === pathKey(item.path) || !stamp || !isSameStamp(stamp, library.stampAt(item.path));
}

function isAsSeen({ items }: Library, { id, path }: Item): boolean {
  return items.find(id)?.path === path && !items.trashedWith(id);
}

/** The moves that can be made. An item that is in the trash or gone gives up its path; any other keeps it. */
function withFreePaths(library: Library, writer: CatalogueWriter, matches: Match[], lostIds: Set<string>): Match[] {
  const { items, paths } = library.catalogue;
  const byTarget = new Map(
    matches.filter(({ item, file }) => item.path !== file.path).map((move) => [pathKey(move.file.path), move]),
  );
  const moves = new Map([...byTarget.values()].map((move) => [move.item.id, move]));
  for (let before = -1; before !== moves.size; ) {
    before = moves.size;
    for (const [id, { file }] of moves) {
      const holder = paths.holderOf(file.path);
      if (holder && !moves.has(holder) && !lostIds.has(holder) && !items.trashedWith(holder)) moves.delete(id);
    }
  }
  for (const { file } of moves.values())
    if (!moves.has(paths.holderOf(file.path) ?? '')) vacate(library, writer, file.path);
  return [...moves.values()];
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
function followedPaths(library: Library, moves: Match[], { folderMoves, folders }: Following): FollowedPath[] {
  const sources = new Map<string, Set<string>>();
  for (const { item, file } of moves) {
    const folder = folderOf(file.path);
    sources.set(folder, (sources.get(folder) ?? new Set<string>()).add(folderOf(item.path)));
  }
  return moves.map(({ item, file: { path } }) => {
    const [from, to] = [folderOf(item.path), folderOf(path)];
    const isAlone = to !== '' && !isMonthFolder(to) && !folders.get(to) && sources.get(to)?.size === 1;
    const wentAlong = folderOf(folderMoves.placeOf(item.path)) === to || posix.basename(from) === posix.basename(to);
    const ownsFolder = library.items.factsOf(item.id).ownsFolder === true && (from === to || (wentAlong && isAlone));
    return { id: item.id, path, ownsFolder };
  });
}

function carryAlong(
  library: Library,
  writer: CatalogueWriter,
  { id, path }: Pick<Item, 'id' | 'path'>,
  wanted: string,
): void {
  if (wanted === path) return;
  const holder = library.catalogue.paths.holderOf(wanted);
  const ownsFolder = library.items.factsOf(id).ownsFolder;
  writer.setPath(id, holder && holder !== id ? library.paths.freePathBeside(wanted) : wanted, ownsFolder);
}

/** Lists show the name that staff gave a file in Explorer. */
function showName(writer: CatalogueWriter, item: Item, path: string): void {
  const name = posix.basename(path);
  if (name !== posix.basename(item.path)) writer.setName(item.id, name === item.name ? null : name);
}

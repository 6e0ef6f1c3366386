import { posix } from 'node:path';
import { IntrayError } from '../../../contract/failure.ts';
import type { UndoStep } from '../../../contract/filing.ts';
import type { Item } from '../../../contract/item.ts';
import type { FiledBy } from '../../catalogue/item-row.ts';
import { archiveBeside, folderOfMembers } from '../../catalogue/members.ts';
import { membersFolderName } from '../../filing/members.ts';
import { MAX_PATH_LENGTH } from '../../filing/names.ts';
import { monthOf, placeFile, placeOwnFolder, shortenFor } from '../../filing/relocation.ts';
import { folderOf } from '../../layout.ts';
import { type Library, trashPathOf, type Write } from '../library.ts';
import { destinationFolder } from './destination.ts';
import { editEach } from './steps.ts';

/**
 * Moves top-level items, each with all that came out of it, inside a caller's `library.write`. `to` is a folder as it
 * was typed, or null for each item's month. A rule does not move what a person has filed.
 */
export function moveItems(
  library: Library,
  write: Write,
  ids: string[],
  to: string | null,
  by: FiledBy = 'person',
): UndoStep[] {
  const folder = to === null ? null : destinationFolder(library, to);
  return editEach(write, topLevelIds(library, ids), (id) => {
    if (by === 'rule' && library.catalogue.folders.placeOf(id).filedBy === 'person') return [];
    return moveItem(library, write, id, folder ?? library.paths.filingFolder(monthOf(library.items.get(id))), by);
  });
}

/** `folder` has been checked. `name` is wanted for its own folder, or else for its file. */
export function moveItem(
  library: Library,
  write: Write,
  id: string,
  folder: string,
  by: FiledBy | null,
  name?: string,
): UndoStep[] {
  const item = presentItem(library, id);
  const { home, ownFolder, filedBy } = library.catalogue.folders.placeOf(id);
  if (home === null || item.parentId !== null) throw notTopLevel(library, item);
  const from = ownFolder ?? item.path;
  const undo: UndoStep[] = [{ kind: 'move', id, to: home, name: posix.basename(from), filedBy }];
  if (folderOf(from) === folder) return write.writer.setFiledBy(id, by) ? undo : [];

  moveBelow(library, write, id, folder, name);
  write.writer.setFiledBy(id, by);
  write.writer.note('moved', id);
  return undo;
}

/** Moves the files of any item and of what came out of it. The caller notes the change. */
export function moveBelow(library: Library, write: Write, id: string, folder: string, name?: string): void {
  const { ownFolder } = library.catalogue.folders.placeOf(id);
  if (ownFolder !== null) {
    moveOwnFolder(library, write, ownFolder, folder, name);
    return;
  }
  const item = library.items.get(id);
  const beside = partsBeside(library, item);
  const members = membersBeside(library, item);
  const moved = placeFile(library.paths, folder, name ?? posix.basename(item.path), item.path);
  moveFile(library, write, item, moved, false);
  for (const [path, part] of beside) {
    if (!part) moveOwnFolder(library, write, path, folder, path === members ? membersFolderName(moved) : undefined);
    else moveFile(library, write, part, placeFile(library.paths, folder, posix.basename(path), path), false);
  }
}

/** Gives a file another name in its folder. An archive's folder of members is named after it. */
export function renameFile(library: Library, write: Write, item: Item, path: string): void {
  const members = item.path === path ? undefined : membersBeside(library, item);
  moveFile(library, write, item, path);
  if (members) moveOwnFolder(library, write, members, folderOf(path), membersFolderName(path));
}

function membersBeside({ catalogue }: Library, { id, kind, path }: Item): string | undefined {
  const folder = kind === 'file' ? folderOfMembers(catalogue, id, folderOf(path)) : undefined;
  return folder && archiveBeside(catalogue, folder) === id ? folder : undefined;
}

/** One rename takes all that is in it, also what staff saved there. */
export function moveOwnFolder(library: Library, write: Write, from: string, parent: string, name?: string): void {
  const longest = library.catalogue.paths.longestInside(from);
  const to = placeOwnFolder(library.paths, parent, name ?? posix.basename(from), from, longest);
  moveFolderWithItems(library, write, from, to, longest);
}

/** `to` is free. Names that would pass the limit there are shortened first. */
export function moveFolderWithItems(
  library: Library,
  write: Write,
  from: string,
  to: string,
  longest = library.catalogue.paths.longestInside(from),
): void {
  if (from === to) return;
  const growth = to.length - from.length;
  const isTooLong = (length: number): boolean => growth > 0 && length + growth > MAX_PATH_LENGTH;
  if (isTooLong(longest)) {
    for (const item of library.catalogue.folders.itemsIn(from)) {
      if (isTooLong(item.path.length)) moveFile(library, write, item, shortenFor(library.paths, item.path, from, to));
    }
  }
  if (library.paths.onDisk(from)) write.move(from, to);
  write.writer.replaceFolder(from, to);
}

/** An item that is in the trash, or whose file is lost, only changes where it belongs. */
export function moveFile(
  library: Library,
  { writer, move }: Write,
  item: Pick<Item, 'id' | 'path'>,
  path: string,
  ownsFolder?: boolean,
): void {
  if (item.path === path) return;
  // The name of a file in the trash ends as its path does.
  const [from, to] = library.items.trashedWith(item.id)
    ? [trashPathOf(item), trashPathOf({ ...item, path })]
    : [item.path, path];
  if (from !== to && library.paths.onDisk(from)) move(from, to);
  writer.replacePath(item.id, path, ownsFolder);
}

/** Refuses an item that is in the trash, or whose file is not where it belongs. */
export function presentItem(library: Library, id: string): Item {
  const item = library.items.get(id);
  if (library.items.trashedWith(id)) {
    throw new IntrayError('refused', `${item.name} is in the trash. Restore it, and try again.`);
  }
  if (library.paths.onDisk(item.path)) return item;
  throw new IntrayError('not-found', library.problemWith(item) ?? `${item.name} was being moved. Try again.`);
}

/** An attachment may be named along with its message, as when all results of a search are selected. */
function topLevelIds(library: Library, ids: string[]): string[] {
  const named = new Set(ids);
  return [...named].filter((id) => {
    const item = library.items.get(id);
    if (!named.has(topOf(library, item).id)) throw notTopLevel(library, item);
    return item.parentId === null;
  });
}

function topOf(library: Library, item: Item): Item {
  return item.parentId === null ? item : topOf(library, library.items.get(item.parentId));
}

function notTopLevel(library: Library, item: Item): IntrayError {
  const { name, subject } = topOf(library, item);
  const source = subject?.trim() || name;
  return new IntrayError('refused', `${item.name} stays with ${source}, which it came in. Move that, or save a copy.`);
}

/**
 * What came out of an item that has no folder of its own, by path: the files beside it, and (as null) the folders
 * beside it that hold nothing else. What staff have put elsewhere stays there.
 */
function partsBeside(library: Library, item: Item): Map<string, Item | null> {
  const prefix = item.path.slice(0, item.path.lastIndexOf('/') + 1);
  const parts = library.items.entriesOf(item.id).map((entry) => entry.item);
  const paths = new Set(parts.map(({ path }) => path));
  const beside = new Map<string, Item | null>();
  for (const part of parts) {
    if (part.id === item.id || !part.path.startsWith(prefix)) continue;
    const entry = prefix + part.path.slice(prefix.length).split('/')[0];
    beside.set(entry, entry === part.path ? part : null);
  }
  const isOurs = (folder: string): boolean =>
    library.catalogue.folders.ownerOf(folder) !== undefined ||
    library.catalogue.paths.allInside(folder).every((path) => paths.has(path));
  return new Map([...beside].filter(([path, part]) => part ?? isOurs(path)));
}

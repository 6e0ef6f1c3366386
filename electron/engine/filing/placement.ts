// Where the items of an archive go. Its paths may come from anyone.

import { posix } from 'node:path';
import type { Item } from '../../contract/item.ts';
import type { Origin } from '../catalogue/origins.ts';
import { folderOf, isMonthFolder, monthFolder } from '../layout.ts';
import { MAX_PATH_LENGTH, safeName, stemOf } from './names.ts';
import type { PathAllocator } from './path-allocator.ts';
import { isPrivate, safeFolderName } from './typed-names.ts';

/** Of a path that is too long, a folder is made only if it leaves this much for the names inside it. */
const FILE_NAME_ROOM = 32;
const SHORTEST_FOLDER = 8;
/** A year and a month. */
const MONTH_FOLDERS = 2;
/** Windows may have given the private folder any such name. */
const SHORT_NAME = /^[^. ]{1,6}~\d+$/;

/** The first archives do not say whether an item has its folder to itself. */
type Placed = Pick<Item, 'path' | 'kind' | 'addedAt'> & { ownsFolder?: boolean };

export interface Placement {
  path: string;
  ownsFolder: boolean;
}

/** The path that an item's parent had where the item comes from, and the one it has here. */
export interface ParentPaths {
  there: string;
  here: string;
}

/** Where an item would lie if no name were taken: as it lay in relation to its parent. */
export function wantedPath(path: string, parent?: ParentPaths): string {
  const { base = '', names } = split(path, parent);
  return posix.join(base, ...names);
}

/**
 * A free and safe path, as near to the wanted one as can be. A message's or mailbox's folder is its own, so that is
 * what gets a counter, and its parts follow it there. `current` is where the item is now, if it is here, and counts as
 * free. Call it inside `Library.write`.
 */
export function placeItem(paths: PathAllocator, item: Placed, parent?: ParentPaths, current?: Placement): Placement {
  const { base, names } = split(item.path, parent);
  const name = names.pop() ?? '';
  const seemsOwn = mayOwnFolder(item) && (base !== undefined || isWithinMonth(names));
  const ownName = (item.ownsFolder ?? seemsOwn) ? names.pop() : undefined;
  const outermost = safeFolderName(names[0] ?? ownName ?? name);
  if (!base && (isPrivate(outermost) || SHORT_NAME.test(outermost))) {
    names.unshift(...monthFolder(new Date(item.addedAt)).split('/'));
  }

  let folder = base ?? '';
  const fits =
    [folder, ...names, ownName, name].flatMap((part) => (part ? safeFolderName(part) : [])).join('/').length <=
    MAX_PATH_LENGTH;
  const roomFor = (wanted: string): number => {
    const room = MAX_PATH_LENGTH - folder.length - '//'.length - FILE_NAME_ROOM;
    return fits ? Math.max(room, safeFolderName(wanted).length, SHORTEST_FOLDER) : room;
  };
  for (const shared of names) {
    const maxLength = roomFor(shared);
    if (maxLength >= SHORTEST_FOLDER) folder = posix.join(folder, safeName(shared, { maxLength, isFolder: true }));
  }
  if (folder !== (base ?? '')) folder = paths.sharedFolder(folder);
  const ownsFolder = ownName !== undefined && roomFor(ownName) >= SHORTEST_FOLDER;
  if (ownsFolder) {
    const own = current?.ownsFolder ? folderOf(current.path) : undefined;
    folder = paths.freePath(folder, ownName, { maxLength: roomFor(ownName), isFolder: true }, own);
  }
  const maxLength = Math.max(MAX_PATH_LENGTH - folder.length - Number(folder !== ''), FILE_NAME_ROOM / 2);
  return { path: paths.freePath(folder, name, { maxLength }, current?.path), ownsFolder };
}

/** An item as it lies while its parent is not here: in that one's folder, as if it had been added by itself. */
export function placedAlone(item: Placed, origin: Origin & { home?: string }): Placed {
  const folders = item.path.split('/');
  const name = folders.pop() ?? '';
  const home = origin.home ?? folders.slice(0, MONTH_FOLDERS).join('/');
  const hadFolder =
    item.ownsFolder ?? (isWithinMonth(folders) && folderOf(origin.path) !== folderOf(origin.parentPath));
  const ownsFolder = mayOwnFolder(item);
  const ownFolder = ownsFolder ? (hadFolder && folders.at(-1)) || stemOf(name) : '';
  return { ...item, path: [home, ownFolder, name].filter((part) => part !== '').join('/'), ownsFolder };
}

/** The same item as it lay beside that parent, but under the name that it has been given since. */
export function besideParent(
  { kind, addedAt, path, renamedTo }: Placed & Pick<Item, 'renamedTo'>,
  origin: Origin,
): Placed {
  const named = renamedTo ? posix.join(folderOf(origin.path), posix.basename(path)) : origin.path;
  return { kind, addedAt, path: named };
}

function mayOwnFolder({ kind }: Placed): boolean {
  return kind === 'message' || kind === 'mailbox';
}

function isWithinMonth(folders: string[]): boolean {
  return folders.length > MONTH_FOLDERS && isMonthFolder(folders.slice(0, MONTH_FOLDERS).join('/'));
}

/** `base` is the parent's folder here, if the item lay within it. `names` come from the archive, and are not yet safe. */
function split(path: string, parent: ParentPaths | undefined): { base?: string; names: string[] } {
  const there = parent?.there.slice(0, parent.there.lastIndexOf('/') + 1) ?? '';
  return parent && path.startsWith(there)
    ? { base: folderOf(parent.here), names: path.slice(there.length).split('/') }
    : { names: path.split('/') };
}

import { posix } from 'node:path';
import type { Item } from '../../contract/item.ts';
import type { Origin } from '../catalogue/origins.ts';
import { monthFolder } from '../layout.ts';
import { MAX_PATH_LENGTH, safeName, stemOf } from './names.ts';
import type { PathAllocator } from './path-allocator.ts';

/** A folder is made only if it leaves this much for the names inside it. */
const FILE_NAME_ROOM = 32;
const SHORTEST_FOLDER = 8;
/** A year and a month. */
const SHARED_FOLDERS = 2;
/** The library's private folder, or a short name that Windows may have given it. */
const NOT_FOR_ITEMS = /^\.|~/;

type Placed = Pick<Item, 'path' | 'kind' | 'addedAt'>;

/** The path that an item's parent had where the item comes from, and the one it has here. */
export interface ParentPaths {
  there: string;
  here: string;
}

/** Where an item would lie if no name were taken: as it lay in relation to its parent. */
export function wantedPath(path: string, parent?: ParentPaths): string {
  const { base, names } = split(path, parent);
  return posix.join(base, ...names);
}

/**
 * A free and safe path, as near to the wanted one as can be. A message's or mailbox's folder is its own, so that is
 * what gets a counter, and its parts follow it there. Call it inside `Library.write`.
 */
export function placeItem(paths: PathAllocator, item: Placed, parent?: ParentPaths): string {
  const { base, names } = split(item.path, parent);
  const name = names.pop() ?? '';
  const ownName = ownsFolder(item.kind) && names.length > (base ? 0 : SHARED_FOLDERS) ? names.pop() : undefined;
  if (!base && NOT_FOR_ITEMS.test(safeName(names[0] ?? '~', { maxLength: MAX_PATH_LENGTH }))) {
    names.unshift(...monthFolder(new Date(item.addedAt)).split('/'));
  }

  let folder = base;
  const room = (): number => MAX_PATH_LENGTH - folder.length - '//'.length - FILE_NAME_ROOM;
  for (const shared of names) {
    if (room() >= SHORTEST_FOLDER) folder = posix.join(folder, safeName(shared, { maxLength: room(), isFolder: true }));
  }
  if (folder !== base) folder = paths.sharedFolder(folder);
  if (ownName && room() >= SHORTEST_FOLDER) {
    folder = paths.freePath(folder, ownName, { maxLength: room(), isFolder: true });
  }
  return paths.freePath(folder, name, {
    maxLength: Math.max(MAX_PATH_LENGTH - folder.length - 1, FILE_NAME_ROOM / 2),
  });
}

/** Where an item lies while its parent is not here: in its month, as if it had been added by itself. */
export function pathAlone({ path, kind }: Placed, origin: Origin): string {
  const folders = path.split('/');
  const name = folders.pop() ?? '';
  const hadFolder = folders.length > SHARED_FOLDERS && posix.dirname(origin.path) !== posix.dirname(origin.parentPath);
  const ownFolder = ownsFolder(kind) ? [(hadFolder && folders.at(-1)) || stemOf(name)] : [];
  return [...folders.slice(0, SHARED_FOLDERS), ...ownFolder, name].join('/');
}

function ownsFolder(kind: Item['kind']): boolean {
  return kind === 'message' || kind === 'mailbox';
}

/** `base` is a folder of this library, or empty. `names` come from the archive, and are not yet safe. */
function split(path: string, parent: ParentPaths | undefined): { base: string; names: string[] } {
  const [there, here] = [parent?.there, parent?.here].map((file = '') => file.slice(0, file.lastIndexOf('/') + 1));
  return there && here && path.startsWith(there)
    ? { base: here.slice(0, -1), names: path.slice(there.length).split('/') }
    : { base: '', names: path.split('/') };
}

// Where things go when they are moved or renamed. Call these inside `Library.write`.

import { posix } from 'node:path';
import { IntrayError } from '../../contract/failure.ts';
import type { Item } from '../../contract/item.ts';
import { pathKey } from '../catalogue/paths.ts';
import { folderOf, foldersAbove, monthFolder } from '../layout.ts';
import { extensionOf, MAX_PATH_LENGTH, safeName, stemOf } from './names.ts';
import type { PathAllocator } from './path-allocator.ts';

/** An own folder is shortened to this before any name inside it is. */
const SHORTEST_OWN_FOLDER = 24;
const LONGEST_OWN_FOLDER = 72;
/** A file leaves its subfolder rather than get a shorter name than this, not counting the extension. */
const SHORTEST_STEM = 12;
const DAY = /^\d{4}-\d\d-\d\d /;

/** Where an item lies while it is not filed. */
export function monthOf({ date, addedAt }: Item): string {
  return monthFolder(new Date(date ?? addedAt));
}

/** A free path in `folder` for a file. `current` is where it is now, which counts as free. */
export function placeFile(paths: PathAllocator, folder: string, name: string, current: string): string {
  const maxLength = Math.max(MAX_PATH_LENGTH - folder.length - 1, roomFor(name));
  return paths.freePath(folder, name, { maxLength }, current);
}

/** The same for an item's own folder, given the paths of all that it holds. */
export function placeOwnFolder(
  paths: PathAllocator,
  folder: string,
  name: string,
  current: string,
  longestInside: number,
): string {
  const longest = Math.max(0, longestInside - current.length);
  const maxLength = Math.max(MAX_PATH_LENGTH - folder.length - 1 - longest, SHORTEST_OWN_FOLDER);
  return paths.freePath(folder, name, { maxLength, isFolder: true }, current);
}

/**
 * A shorter path for a file that would pass the limit once the folder `from` has become `to`. It is still within
 * `from`, and in the same subfolder if there is room.
 */
export function shortenFor(paths: PathAllocator, path: string, from: string, to: string): string {
  const name = posix.basename(path);
  for (const folder of foldersAbove(path).filter(({ length }) => length >= from.length)) {
    const maxLength = MAX_PATH_LENGTH - (to.length - from.length) - folder.length - 1;
    if (maxLength >= roomFor(name)) return paths.freePath(folder, name, { maxLength });
  }
  throw new IntrayError('refused', `${to} is too long a path to hold ${name}. Choose a shorter one.`);
}

/** The file's new name, with the extension that it has. */
export function renamedFile(path: string, name: string): string {
  const extension = extensionOf(posix.basename(path));
  const hasIt = name.length > extension.length && pathKey(name).endsWith(pathKey(extension));
  return (hasIt ? name.slice(0, name.length - extension.length) : name) + extension;
}

/** A message's own folder is named after it, and keeps the day by which it sorts. */
export function renamedOwnFolder(path: string, file: string): string {
  const stem = stemOf(file);
  const day = DAY.test(`${stem} `) ? '' : (DAY.exec(posix.basename(folderOf(path)))?.[0] ?? '');
  return safeName(day + stem, { maxLength: LONGEST_OWN_FOLDER, isFolder: true });
}

function roomFor(name: string): number {
  return SHORTEST_STEM + extensionOf(name).length;
}

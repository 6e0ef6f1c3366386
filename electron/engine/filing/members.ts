// Where an archive's members go: in a folder beside it that has its name, and there in the tree that they had.

import { posix } from 'node:path';
import type { Item } from '../../contract/item.ts';
import { folderOfMembers } from '../catalogue/members.ts';
import type { Connection } from '../catalogue/sqlite/connection.ts';
import { folderWithin } from './arrange.ts';
import { safeName, stemOf } from './names.ts';
import type { PathAllocator } from './path-allocator.ts';

/** Leaves room for a name, or for a message's folder and the names in that. */
const LONGEST_FOLDER = 150;
const NAME_LENGTH = { longest: 64, shortest: 12 };

/** The name for the folder of the archive at `path`. */
export function membersFolderName(path: string, counter = 1): string {
  const room = LONGEST_FOLDER - posix.dirname(path).length - 1;
  const maxLength = Math.min(NAME_LENGTH.longest, Math.max(room, NAME_LENGTH.shortest));
  return safeName(stemOf(posix.basename(path)), { maxLength, counter, isFolder: true });
}

/** The folder that its members are in, or a free one if none is stored yet. */
export function membersFolder(catalogue: Connection, paths: PathAllocator, archive: Item): string {
  const parent = folderWithin(archive);
  let folder = folderOfMembers(catalogue, archive.id, parent);
  for (let counter = 1; folder === undefined; counter += 1) {
    const candidate = posix.join(parent, membersFolderName(archive.path, counter));
    if (paths.isFree(candidate)) folder = candidate;
  }
  return folder;
}

/** Goes down a member's folders as far as there is room. */
export function folderForMember(membersFolder: string, names: string[]): string {
  let folder = membersFolder;
  for (const name of names) {
    const maxLength = Math.min(NAME_LENGTH.longest, LONGEST_FOLDER - folder.length - 1);
    if (maxLength < Math.min(NAME_LENGTH.shortest, name.length)) break;
    folder += `/${safeName(name, { maxLength, isFolder: true })}`;
  }
  return folder;
}

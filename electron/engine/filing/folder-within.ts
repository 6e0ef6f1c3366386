import { posix } from 'node:path';
import type { Item } from '../../contract/item.ts';
import { foldersAbove } from '../layout.ts';
import { safeName } from './names.ts';

/** Leaves half of a path's length for the message or file that goes inside. */
const LONGEST_BASE = 100;
const FOLDER_NAME_LENGTH = 40;

/** The folder for what comes out of a stored item later: beside it, then down `subfolders` as far as there is room. */
export function folderWithin(parent: Item, subfolders: string[] = []): string {
  let folder = foldersAbove(parent.path).find((path) => path.length <= LONGEST_BASE) ?? '';
  for (const name of subfolders) {
    const deeper = posix.join(folder, safeName(name, { maxLength: FOLDER_NAME_LENGTH, isFolder: true }));
    if (deeper.length > LONGEST_BASE) break;
    folder = deeper;
  }
  return folder;
}

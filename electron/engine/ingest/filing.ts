import type { Filing } from '../../contract/filing.ts';
import { folderBelow, parseTag } from '../filing/typed-names.ts';
import { destinationFolder } from '../storage/edits/destination.ts';
import { tagItems } from '../storage/edits/labels.ts';
import { moveItems } from '../storage/edits/move.ts';
import type { Library } from '../storage/library.ts';
import type { Input } from './sources/input.ts';

/** Refuses a bad folder or tag before anything is stored. */
export function checkedFiling(library: Library, { to, tags = [], keepFolders }: Filing): Filing {
  return { to: to === undefined ? to : destinationFolder(library, to), tags: tags.map(parseTag), keepFolders };
}

/** Undefined stands for its month. */
export function folderFor({ folders = [] }: Input, { to, keepFolders }: Filing): string | undefined {
  return (keepFolders ? folderBelow(to ?? '', folders) : to) || undefined;
}

/** An input that was there already still gets the tags, and the folder unless a person has given it one. */
export function fileDuplicate(library: Library, id: string, folder: string | undefined, tags: string[] = []): void {
  if (folder === undefined && tags.length === 0) return;
  library.write((write) => {
    tagItems(library, write, [id], { add: tags });
    if (folder === undefined || library.catalogue.folders.placeOf(id).filedBy === 'person') return;
    moveItems(library, write, [id], library.paths.sharedFolder(folder));
  });
}

import type { Filing } from '../../contract/filing.ts';
import { folderBelow, parseFolder, parseTag } from '../filing/typed-names.ts';
import { destinationFolder } from '../storage/edits/destination.ts';
import { makeFolders } from '../storage/edits/folders.ts';
import { tagItems } from '../storage/edits/labels.ts';
import { moveItems } from '../storage/edits/move.ts';
import type { Library } from '../storage/library.ts';
import type { Input } from './sources/input.ts';

/** Refuses a bad folder or tag before anything is stored, and as far as it can before a library is made. */
export function checkedFiling(library: () => Library, { to, tags = [], keepFolders }: Filing): Filing {
  const checkedTags = tags.map(parseTag);
  if (to !== undefined) parseFolder(to);
  return { to: to && destinationFolder(library(), to), tags: checkedTags, keepFolders };
}

/** Makes those folders of a kept tree that no stored file has made. */
export function completeTree(library: Library, tree: string[][], { to = '' }: Filing): void {
  const missing = tree.map((names) => folderBelow(to, names)).filter((folder) => !library.paths.onDisk(folder));
  if (missing.length > 0) makeFolders(library, () => missing.map((folder) => library.paths.filingFolder(folder)));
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
    moveItems(library, write, [id], library.paths.filingFolder(folder));
  });
}

import { rmdirSync } from 'node:fs';
import { codeOf, IntrayError } from '../../../contract/failure.ts';
import { droppedFrom, type FolderList, isOutdated, rememberFolders } from '../../catalogue/organising/folder-lists.ts';
import { log } from '../../log.ts';
import { destinationFolder } from '../../storage/edits/destination.ts';
import { makeFolders } from '../../storage/edits/folders.ts';
import { filingFolders } from '../../storage/folder-tree.ts';
import type { Library } from '../../storage/library.ts';

/** Makes an archive's empty folders, and removes the empty ones that only an earlier archive of that library had. */
export function importFolders(library: Library, list: FolderList): void {
  if (isOutdated(library.catalogue, list)) return;
  const here = filingFolders(library);
  const present = new Set(here);
  makeFolders(library, () => list.folders.flatMap((folder) => (present.has(folder) ? [] : allowed(library, folder))));
  library.write(({ writer }) => {
    if (removeEmptyFolders(library, droppedFrom(library.catalogue, list, here)) > 0) writer.note('folder-removed', '');
    rememberFolders(library.catalogue, list);
  });
}

/** Nothing if a file has its name here, or no folder may be called so. */
function allowed(library: Library, folder: string): string[] {
  try {
    return [destinationFolder(library, folder)];
  } catch (error) {
    if (!(error instanceof IntrayError)) throw error;
    log('an empty folder was left out', error);
    return [];
  }
}

/** Also those that hold only such folders. Gives how many. Call it inside `Library.write`. */
export function removeEmptyFolders(library: Library, folders: string[]): number {
  const innermostFirst = [...new Set(folders)].sort((first, second) => second.length - first.length);
  return innermostFirst.filter((folder) => removeIfEmpty(library.absolute(folder))).length;
}

function removeIfEmpty(folder: string): boolean {
  try {
    rmdirSync(folder);
    return true;
  } catch (error) {
    if (!/^(ENOTEMPTY|EEXIST|ENOENT)$/.test(codeOf(error))) log('removing a folder failed', error);
    return false;
  }
}

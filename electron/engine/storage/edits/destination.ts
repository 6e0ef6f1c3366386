import { IntrayError } from '../../../contract/failure.ts';
import { checkFolderLength, parseFolder, partsOfFolder, safeFolderName } from '../../filing/typed-names.ts';
import type { Library } from '../library.ts';

/** The folder that someone means to file in, spelled as on disk. It need not exist. Throws if it cannot hold items. */
export function destinationFolder(library: Library, given: string): string {
  const folder = spelledFolder(library, given) || parseFolder(given);
  checkFolderLength(folder);
  checkNotOwned(library, folder);
  return folder;
}

/** Each part as the folder that is there spells it, or else made safe. Empty for the library's root. */
export function spelledFolder(library: Library, given: string): string {
  let folder = '';
  for (const part of partsOfFolder(given)) {
    // A folder made outside Intray may have a name that Intray would not give.
    const found =
      library.paths.spelledFolder(folder, part) ?? library.paths.spelledFolder(folder, safeFolderName(part));
    folder = found ?? (folder ? `${folder}/` : '') + safeFolderName(part);
    if (library.catalogue.paths.has(folder) || library.paths.onDisk(folder)?.isDirectory() === false) {
      throw new IntrayError('refused', `${folder} is a file or a link, not a folder. Choose another name.`);
    }
  }
  return folder;
}

export function checkNotOwned(library: Library, folder: string): void {
  const { folders } = library.catalogue;
  const own = folders.ownFolderAround(folder);
  if (own === undefined) return;
  const owner = folders.ownerOf(own);
  throw new IntrayError('refused', `${own} belongs to a ${owner}, and holds only its files. Choose another folder.`);
}

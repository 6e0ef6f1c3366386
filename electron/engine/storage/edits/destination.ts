import { IntrayError } from '../../../contract/failure.ts';
import { archiveBeside } from '../../catalogue/members.ts';
import { checkFolderLength, parseFolder, partsOfFolder, safeFolderName } from '../../filing/typed-names.ts';
import { foldersAbove } from '../../layout.ts';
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
  const owned = ownedFolderAround(library, folder);
  if (!owned) return;
  const message = `${owned.folder} belongs to ${owned.owner}, and holds only its files. Choose another folder.`;
  throw new IntrayError('refused', message);
}

/** The outermost folder that is this one or holds it, and that an item has to itself. `owner` reads like "a message". */
export function ownedFolderAround(
  { catalogue }: Library,
  folder: string,
): { folder: string; owner: string } | undefined {
  for (const candidate of [folder, ...foldersAbove(folder)].reverse()) {
    const kind = catalogue.folders.ownerOf(candidate);
    if (kind) return { folder: candidate, owner: `a ${kind}` };
    if (archiveBeside(catalogue, candidate)) return { folder: candidate, owner: 'an archive' };
  }
  return undefined;
}

import { existsSync, mkdirSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { posix } from 'node:path';
import { IntrayError } from '../../../contract/failure.ts';
import type { EditedFolder } from '../../../contract/filing.ts';
import type { Item } from '../../../contract/item.ts';
import { lastChange } from '../../catalogue/changes.ts';
import { repointRules } from '../../catalogue/organising/rules.ts';
import { repointSearches } from '../../catalogue/organising/saved-searches.ts';
import { pathKey } from '../../catalogue/paths.ts';
import { checkFolderLength, parseFolder, partsOfFolder, safeFolderName } from '../../filing/typed-names.ts';
import { entriesOf } from '../../folder-entries.ts';
import { folderOf, foldersAbove, isClutter } from '../../layout.ts';
import { log } from '../../log.ts';
import { flushFolderSync } from '../flush.ts';
import type { Library, Write } from '../library.ts';
import { removeWithin } from '../trash.ts';
import { checkNotOwned, ownedFolderAround, spelledFolder } from './destination.ts';
import { moveFile, moveFolderWithItems, moveOwnFolder } from './move.ts';

/**
 * Makes the folders that `choose` gives, and those above them, unless they are there. It runs under the write lock.
 * `made` has the new ones, parents first.
 */
export function makeFolders(library: Library, choose: () => string[]): { paths: string[]; made: string[] } {
  return library.write(({ writer }) => {
    const paths = choose();
    const wanted = new Set(paths.flatMap((path) => [path, ...foldersAbove(path)].reverse()));
    const missing = [...wanted].filter((folder) => !existsSync(library.absolute(folder)));
    for (const folder of missing) if (!existsSync(library.absolute(folder))) mkdirSync(library.absolute(folder));
    for (const parent of new Set(missing.map(folderOf))) flushFolderSync(library.absolute(parent));
    if (missing.length > 0) writer.note('folder-created', '');
    return { paths, made: missing };
  });
}

/** Gives a folder another path, with all that is in it. It is never merged with one that is there. */
export function moveFolder(library: Library, write: Write, given: string, target: string): EditedFolder {
  const from = existingFolder(library, given);
  const parts = partsOfFolder(target);
  const name = safeFolderName(parts.pop() ?? '');
  const parent = spelledFolder(library, parts.join('/'));
  const to = posix.join(parent, name);
  if (to === from) return { path: to, count: 0, undo: [] };
  checkFolderLength(to);
  checkNotOwned(library, parent);
  if (pathKey(`${parent}/`).startsWith(pathKey(`${from}/`))) {
    throw new IntrayError('refused', `${from} cannot go inside itself. Choose another folder.`);
  }
  if (pathKey(to) !== pathKey(from)) clearWay(library, write, from, spelledFolder(library, parseFolder(to)), to);

  const inputs = library.catalogue.folders.itemsIn(from, 'present top-level');
  moveFolderWithItems(library, write, from, to);
  repointSearches(library.catalogue, from, to);
  repointRules(library.catalogue, from, to);
  let count = 0;
  for (const { id } of inputs) {
    write.writer.note('moved', id);
    write.endStep();
    count += 1;
  }
  write.writer.note('folder-moved', '');
  return { path: to, count, undo: [{ kind: 'move-folder', path: to, to: from }] };
}

/** Puts a folder's items in the trash, and removes it. Refuses if it holds a file that Intray could not give back. */
export function removeFolder(library: Library, given: string): EditedFolder {
  const { catalogue } = library;
  const { path, ...removed } = library.write((write) => {
    const path = existingFolder(library, given);
    const folders: string[] = [];
    for (const folder of foldersWithOnlyItems(library, path)) {
      if (!ownedFolderAround(library, folder)) folders.push(folder);
    }
    const afterChange = lastChange(catalogue);
    const count = removeWithin(library, write, idsOf(catalogue.folders.itemsIn(path, 'present')));
    return { path, folders, afterChange, count };
  });
  library.write(({ writer }) => {
    removeEmptyTree(library.absolute(path));
    writer.note('folder-removed', '');
  });
  return { path, count: removed.count, undo: [{ kind: 'restore-folder', ...removed }] };
}

function* idsOf(items: Iterable<{ id: string }>): Generator<string> {
  for (const { id } of items) yield id;
}

/** Any folder on disk but the root and those that belong to an item. */
export function existingFolder(library: Library, given: string): string {
  const folder = spelledFolder(library, given) || parseFolder(given);
  if (!library.paths.onDisk(folder)) {
    throw new IntrayError('not-found', `There is no folder ${folder} in the library. Check its name.`);
  }
  const key = pathKey(posix.basename(folder));
  if (readdirSync(library.absolute(folderOf(folder))).filter((name) => pathKey(name) === key).length > 1) {
    throw new IntrayError('refused', `Two folders are named ${folder} but for their case. Rename one outside Intray.`);
  }
  const owner = ownedFolderAround(library, folder)?.owner;
  if (owner === undefined) return folder;
  throw new IntrayError('refused', `${folder} belongs to ${owner}. Move, rename or remove that instead.`);
}

/** The trash keeps the paths of a folder that was removed. Those that are wanted again get a counter. */
function clearWay(library: Library, write: Write, from: string, spelled: string, to: string): void {
  const { folders, paths } = library.catalogue;
  if (library.paths.onDisk(spelled) || paths.anyOutsideTrashIn(spelled)) {
    throw new IntrayError('exists', `There is already a folder ${spelled}. Choose another name, or move the items.`);
  }
  if (!paths.anyInside(spelled)) return;
  const there = folders.itemsIn(spelled);
  write.writer.replaceFolder(spelled, to);
  const isWanted = (path: string): boolean => !library.paths.isFree(from + path.slice(to.length));
  for (const { id } of there) {
    for (let item: Item = library.items.get(id); ; item = library.items.get(id)) {
      const { ownFolder } = folders.placeOf(id);
      if (!isWanted(ownFolder ?? item.path)) break;
      if (ownFolder) moveOwnFolder(library, write, ownFolder, folderOf(ownFolder), numbered(ownFolder));
      else moveFile(library, write, item, library.paths.freePathBeside(item.path));
    }
  }
}

/** The name of a folder with the next counter. */
function numbered(folder: string): string {
  const [, name, counter = '1'] = /^(.*?)(?: \((\d+)\))?$/s.exec(posix.basename(folder)) ?? [];
  return `${name} (${Number(counter) + 1})`;
}

/** A folder and all below it, parents first. Throws at a file that is no item's. */
function* foldersWithOnlyItems(library: Library, folder: string): Generator<string> {
  yield folder;
  for (const { name, isFolder } of entriesOf(library.absolute(folder))) {
    const path = `${folder}/${name}`;
    if (isFolder) yield* foldersWithOnlyItems(library, path);
    else if (!library.catalogue.paths.spellingOf(path) && !isClutter(name)) {
      const message = `${path} was not stored by Intray. Move or delete it, and then remove the folder.`;
      throw new IntrayError('refused', message);
    }
  }
}

function removeEmptyTree(folder: string): void {
  try {
    if (!existsSync(folder)) return;
    for (const { name, isFolder } of entriesOf(folder)) {
      if (isFolder) removeEmptyTree(`${folder}/${name}`);
      else if (isClutter(name)) rmSync(`${folder}/${name}`);
    }
    rmdirSync(folder);
  } catch (error) {
    log('removing a folder failed', error); // Something was put there meanwhile, so the folder stays.
  }
}

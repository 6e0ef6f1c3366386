import { lstatSync, type Stats } from 'node:fs';
import { posix } from 'node:path';
import { IntrayError } from '../../contract/failure.ts';
import type { Item } from '../../contract/item.ts';
import { digestOfFile } from '../bytes/file-content.ts';
import { wordsOf } from '../catalogue/search/words.ts';
import { extensionOf, stemOf } from '../filing/names.ts';
import { JobProgress } from '../job-progress.ts';
import type { Library } from './library.ts';
import { FileFault, StoredFiles } from './stored-files.ts';

/** Those of the items whose files are missing or changed. Rejects if one cannot be read. */
export async function damagedAmong(library: Library, items: Item[], signal?: AbortSignal): Promise<Item[]> {
  const [files, progress] = [new StoredFiles(library), JobProgress.unreported(signal)];
  const damaged: Item[] = [];
  for (const item of items) {
    try {
      for (const _ of files.read(item)) await progress.advance();
    } catch (error) {
      if (!(error instanceof FileFault) || error.problem === 'unreadable') throw error;
      damaged.push(item);
    }
  }
  return damaged;
}

/** Whether a damaged item is only a file of staff's own that they have edited, and so must be left as it is. */
export function isEditedByStaff(library: Library, { id, path }: Item): boolean {
  return library.catalogue.stamps.isEditable(id) && library.stampAt(path) !== undefined;
}

/**
 * Makes a flushed file in staging an item's file again. A changed file that is in its place becomes an item of its
 * own beside it. False if another has repaired, moved or removed the item meanwhile.
 */
export async function putBack(library: Library, item: Item, stagedPath: string): Promise<boolean> {
  const location = library.absolute(item.path);
  const look = (): Stats | undefined => lstatSync(location, { throwIfNoEntry: false });
  const isStillHere = (): boolean => library.catalogue.paths.spellingOf(item.path) === item.path;
  const found = look();
  if (found && !found.isFile()) {
    const message = `${item.path} is no longer an ordinary file. Move what is there away, and try again.`;
    throw new IntrayError('exists', message);
  }
  if (isEditedByStaff(library, item)) return false;
  const digest = found && (await digestOfFile(location));
  if (digest?.sha256 === item.sha256) return false;

  // Two writes, since the journal cannot undo two moves that share a path.
  library.write(({ writer, move }) => {
    if (!digest || !isStillHere() || look()?.ctimeMs !== found.ctimeMs) return;
    const original = posix.basename(item.path);
    const name = `${stemOf(original)} (changed)${extensionOf(original)}`;
    const path = library.paths.freePathBeside(item.path, name);
    const warnings = [`This is what ${original} had been changed to, outside Intray, when the original was put back.`];
    const changed: Item = {
      id: crypto.randomUUID(),
      parentId: null,
      kind: 'file',
      name,
      path,
      ...digest,
      mediaType: item.mediaType,
      inline: false,
      addedAt: new Date().toISOString(),
      status: 'ok',
      warnings,
      tags: [],
      note: null,
      sourcePath: null,
      modifiedAt: null,
    };
    const facts = { senderName: null, contentId: null, fingerprint: null, mailboxKey: null, unfinished: false };
    writer.add({ item: changed, facts, words: wordsOf(name) }, 'found');
    move(item.path, path);
  });
  return library.write(({ writer, move }) => {
    if (!isStillHere() || look()) return false;
    move(stagedPath, item.path);
    writer.note('repaired', item.id);
    return true;
  });
}

import { existsSync } from 'node:fs';
import type { Origin } from '../../catalogue/origins.ts';
import { originsIn } from '../../catalogue/origins.ts';
import { type Words, wordsOf } from '../../catalogue/search/words.ts';
import { besideParent, type ParentPaths, placeItem, wantedPath } from '../../filing/placement.ts';
import { readStoredMessage } from '../../ingest/unpack/read-message.ts';
import type { JobProgress } from '../../job-progress.ts';
import { foldersAbove, isMonthFolder } from '../../layout.ts';
import { logged } from '../../log.ts';
import type { Library, Write } from '../../storage/library.ts';
import { canAdopt } from './file-family.ts';
import { removeEmptyFolders } from './folders.ts';

const GROUP_ITEMS = 128;

/** Moves each item that was imported without its parent to that parent, if it has arrived since. Gives how many. */
export async function reunite(library: Library, progress: JobProgress): Promise<number> {
  let total = 0;
  // A file moves only once in a commit. So a tree that has just changed has no words left, and waits for the next round.
  for (let joined = 1; joined > 0; total += joined) {
    joined = 0;
    const waiting = [...originsIn(library.catalogue)].filter(([, { parentId }]) => library.items.find(parentId));
    while (waiting.length > 0) {
      const group = waiting.splice(0, GROUP_ITEMS);
      const words = new Map<string, Words>();
      for (const { item } of group.flatMap(([id]) => library.items.entriesOf(id))) {
        const reading = item.kind === 'message' ? readStoredMessage(library, item.id) : undefined;
        words.set(item.id, wordsOf(item.name, await reading?.catch(logged('reading a message failed'))));
        await progress.advance();
      }
      const folders = group.flatMap(([id]) => foldersMadeFor(library, id));
      joined += library.write((write) => group.filter((orphan) => join(library, orphan, words, write)).length);
      library.write(() => removeEmptyFolders(library, folders));
    }
  }
  return total;
}

/** Those that an item's tree lies in, less the ones that staff made. */
function foldersMadeFor(library: Library, id: string): string[] {
  const { home } = library.catalogue.folders.placeOf(id);
  const folders = library.items.treeOf(id).flatMap(({ path }) => foldersAbove(path));
  return folders.filter((folder) => home === '' || folder.startsWith(`${home}/`) || isMonthFolder(folder));
}

/** The rows are made anew, so that a parent still comes first and hands down its sender and date. */
function join(library: Library, [id, origin]: [string, Origin], words: Map<string, Words>, write: Write): boolean {
  const entries = library.items.entriesOf(id);
  const [root] = entries;
  const parent = library.items.find(origin.parentId);
  if (!root || root.item.parentId || root.trashedWith) return false;
  if (!parent || !canAdopt(library, parent, root.facts.mailboxKey)) return false;
  if (entries.some(({ item }) => item.id === parent.id || !words.has(item.id))) return false;

  write.writer.detach(id);
  const moved = new Map<string, ParentPaths>([[parent.id, { there: origin.parentPath, here: parent.path }]]);
  for (const entry of entries) {
    const { path } = entry.item;
    const wanted =
      entry === root ? besideParent(entry.item, origin) : { ...entry.item, ownsFolder: entry.facts.ownsFolder };
    const parentId = entry.item.parentId ?? parent.id;
    const paths = moved.get(parentId);
    const { ownsFolder, ...place } =
      wantedPath(wanted.path, paths) === path
        ? { path, ownsFolder: entry.facts.ownsFolder }
        : placeItem(library.paths, wanted, paths);
    const item = { ...entry.item, ...place, parentId };
    moved.set(item.id, { there: path, here: item.path });
    const facts = { ...entry.facts, ownsFolder };
    write.writer.add({ ...entry, item, facts, words: words.get(item.id) ?? wordsOf(item.name) }, 'imported');
    words.delete(item.id);
    if (!entry.trashedWith && item.path !== path && existsSync(library.absolute(path))) write.move(path, item.path);
  }
  return true;
}

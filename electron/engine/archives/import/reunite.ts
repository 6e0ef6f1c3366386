import { existsSync } from 'node:fs';
import type { Origin } from '../../catalogue/origins.ts';
import { originsIn } from '../../catalogue/origins.ts';
import { type Words, wordsOf } from '../../catalogue/search/words.ts';
import { type ParentPaths, placeItem, wantedPath } from '../../filing/placement.ts';
import { readStoredMessage } from '../../ingest/unpack/read-message.ts';
import type { JobProgress } from '../../job-progress.ts';
import { logged } from '../../log.ts';
import type { Library, Write } from '../../storage/library.ts';
import { canAdopt } from './file-family.ts';

const GROUP_ITEMS = 128;

/** Moves each item that was imported without its parent to that parent, if it has arrived since. */
export async function reunite(library: Library, progress: JobProgress): Promise<void> {
  // A file moves only once in a commit. So a tree that has just changed has no words left, and waits for the next round.
  for (let joined = 1; joined > 0; ) {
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
      joined += library.write((write) => group.filter((orphan) => join(library, orphan, words, write)).length);
    }
  }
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
    const item = { ...entry.item, ...(entry === root && { parentId: parent.id, path: origin.path }) };
    const paths = moved.get(item.parentId ?? '');
    item.path = wantedPath(item.path, paths) === path ? path : placeItem(library.paths, item, paths);
    moved.set(item.id, { there: path, here: item.path });
    write.writer.add({ ...entry, item, words: words.get(item.id) ?? wordsOf(item.name) }, 'imported');
    words.delete(item.id);
    if (!entry.trashedWith && item.path !== path && existsSync(library.absolute(path))) write.move(path, item.path);
  }
  return true;
}

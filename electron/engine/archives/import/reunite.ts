import { existsSync } from 'node:fs';
import { factsFromRow, type ItemRow, itemFromRow } from '../../catalogue/item-row.ts';
import { WITH_TREE } from '../../catalogue/items.ts';
import { originsIn } from '../../catalogue/origins.ts';
import { indexItem } from '../../catalogue/search/indexing.ts';
import { type Words, wordsOf } from '../../catalogue/search/words.ts';
import { type ParentPaths, placeItem, wantedPath } from '../../filing/placement.ts';
import { readStoredMessage } from '../../ingest/unpack/read-message.ts';
import type { JobProgress } from '../../job-progress.ts';
import type { Library, MoveFile } from '../../storage/library.ts';
import type { Origin } from '../manifest/manifest.ts';
import { canAdopt, noteChildOf } from './file-family.ts';

const GROUP_ITEMS = 128;

/** Moves each item that was imported without its parent to that parent, if it has arrived since. */
export async function reunite(library: Library, progress: JobProgress): Promise<void> {
  // One that is passed over, because its tree changed in the same commit, has its turn in the next round.
  for (let joined = 1; joined > 0; ) {
    joined = 0;
    const waiting = [...originsIn(library)].filter(([, { parentId }]) => library.items.find(parentId));
    while (waiting.length > 0) {
      const group = waiting.splice(0, GROUP_ITEMS);
      const words = new Map<number, Words>();
      for (const row of group.flatMap(([id]) => treeOf(library, id))) {
        const stored = row.kind === 'message' ? await readStoredMessage(library, row.id).catch(() => {}) : undefined;
        words.set(row.number, wordsOf(row.name, stored?.message));
        await progress.advance();
      }
      joined += library.write((move) => group.filter(([id, origin]) => join(library, id, origin, words, move)).length);
    }
  }
}

/** The rows are made anew, so that a parent still comes first and hands down its sender and date. */
function join(library: Library, id: string, origin: Origin, words: Map<number, Words>, move: MoveFile): boolean {
  const rows = treeOf(library, id);
  const [root] = rows;
  const parent = library.items.find(origin.parentId);
  if (!root || root.parent_id || root.trashed_with || !parent || !canAdopt(library, parent, root.mailbox_key))
    return false;
  if (rows.some((row) => row.id === parent.id || !words.has(row.number))) return false;

  library.sql(`${WITH_TREE} DELETE FROM items WHERE id IN tree`).run(id);
  const moved = new Map<string, ParentPaths>([[parent.id, { there: origin.parentPath, here: parent.path }]]);
  for (const row of rows) {
    const item = { ...itemFromRow(row), ...(row === root && { parentId: parent.id, path: origin.path }) };
    const paths = moved.get(item.parentId ?? '');
    item.path = wantedPath(item.path, paths) === row.path ? row.path : placeItem(library.paths, item, paths);
    moved.set(row.id, { there: row.path, here: item.path });

    const number = library.items.insert(item, factsFromRow(row));
    indexItem(library, number, item, words.get(row.number) ?? wordsOf(row.name));
    if (row.trashed_with) library.sql('UPDATE items SET trashed_with = ? WHERE id = ?').run(row.trashed_with, row.id);
    else if (item.path !== row.path && existsSync(library.absolute(row.path))) move(row.path, item.path);
  }
  noteChildOf(library, parent);
  return true;
}

/** With what is in the trash. */
function treeOf(library: Library, id: string): ItemRow[] {
  return library.sql<ItemRow>(`${WITH_TREE} SELECT items.* FROM tree JOIN items USING (id) ORDER BY number`).all(id);
}

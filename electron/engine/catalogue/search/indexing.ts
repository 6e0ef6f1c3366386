import type { Item } from '../../../contract/item.ts';
import type { Library } from '../../storage/library.ts';
import { hasTextToRead, typesOf } from './file-types.ts';
import { BARRIER, marked } from './fold.ts';
import { MARKS } from './marks.ts';
import { storePassages } from './passages.ts';
import { type TextWords, type Words, wordsOf } from './words.ts';

/**
 * Makes an item findable, and queues a file for `readPendingText`. Call it inside `Library.write`, for a parent before
 * its children; calling it again replaces what was there.
 */
export function indexItem(library: Library, number: number, item: Item, words: Words): void {
  writeEntry(library, number, item, words);
  if (hasTextToRead(item)) library.sql('INSERT INTO unread_texts (number) VALUES (?)').run(number);
}

/** Adds the text that was read from a file, and takes the file off the queue. */
export function indexText(library: Library, number: number, item: Item, body: TextWords): void {
  writeEntry(library, number, item, { ...wordsOf(item.name), body });
}

function writeEntry(library: Library, number: number, item: Item, words: Words): void {
  // Asking first spares new items the delete, whose triggers make FTS5 write out all that it has gathered.
  if (library.sql('SELECT 1 FROM search_entries WHERE number = ?').get(number)) {
    library.sql('DELETE FROM search_entries WHERE number = ?').run(number);
  }
  const { senderKey = '', people = '', headers = '' } = words.message ?? inheritedFrom(library, item.parentId) ?? {};
  library
    .sql('INSERT INTO search_entries VALUES (?, ?, ?, ?, ?)')
    .run(number, words.titleKey, senderKey, people, headers);

  const filters = `${item.parentId === null ? MARKS.top : ''} ${marked(MARKS.type, typesOf(item).join(' '))} ${people}`;
  library
    .sql('INSERT INTO item_tokens (rowid, tokens) VALUES (?, ?)')
    .run(number, `${filters} ${words.tokens} ${BARRIER} ${words.body.tokens}`);
  storePassages(library, number, words.body);
}

function inheritedFrom(library: Library, parentId: string | null): Words['message'] {
  if (parentId === null) return undefined;
  return library
    .sql<Words['message']>(`
      SELECT sender_key AS senderKey, people, '' AS headers FROM items JOIN search_entries USING (number) WHERE id = ?`)
    .get(parentId);
}

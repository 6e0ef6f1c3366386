import type { Item } from '../../../contract/item.ts';
import type { Connection } from '../sqlite/connection.ts';
import { hasTextToRead, typesOf } from './file-types.ts';
import { BARRIER, marked } from './fold.ts';
import { MARKS } from './marks.ts';
import { storePassages } from './passages.ts';
import { type TextWords, type Words, wordsOf } from './words.ts';

/** Makes an item findable, and queues a file for `readPendingText`. A parent must be indexed before its children. */
export function indexItem(catalogue: Connection, number: number, item: Item, words: Words): void {
  writeEntry(catalogue, number, item, words);
  if (hasTextToRead(item)) catalogue.sql('INSERT INTO unread_texts (number) VALUES (?)').run(number);
}

export function indexText(catalogue: Connection, number: number, item: Item, body: TextWords): void {
  writeEntry(catalogue, number, item, { ...wordsOf(item.name), body });
}

function writeEntry(catalogue: Connection, number: number, item: Item, words: Words): void {
  // Even a delete that finds nothing makes FTS5 write out its buffer, so new items skip it.
  if (catalogue.sql('SELECT 1 FROM search_entries WHERE number = ?').get(number)) {
    catalogue.sql('DELETE FROM search_entries WHERE number = ?').run(number);
  }
  const { senderKey = '', people = '', headers = '' } = words.message ?? inheritedFrom(catalogue, item.parentId) ?? {};
  catalogue
    .sql('INSERT INTO search_entries VALUES (?, ?, ?, ?, ?)')
    .run(number, words.titleKey, senderKey, people, headers);

  const filters = `${item.parentId === null ? MARKS.top : ''} ${marked(MARKS.type, typesOf(item).join(' '))} ${people}`;
  catalogue
    .sql('INSERT INTO item_tokens (rowid, tokens) VALUES (?, ?)')
    .run(number, `${filters} ${words.tokens} ${BARRIER} ${words.body.tokens}`);
  storePassages(catalogue, number, words.body);
}

function inheritedFrom(catalogue: Connection, parentId: string | null): Words['message'] {
  if (parentId === null) return undefined;
  return catalogue
    .sql<Words['message']>(`
      SELECT sender_key AS senderKey, people, '' AS headers FROM items JOIN search_entries USING (number) WHERE id = ?`)
    .get(parentId);
}

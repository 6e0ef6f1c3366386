import { expect } from 'vitest';
import { migrate, versionOf } from '../../../../../electron/engine/catalogue/migrations/migrate.ts';
import { indexItem, unindexItem } from '../../../../../electron/engine/catalogue/search/indexing.ts';
import { wordsOf } from '../../../../../electron/engine/catalogue/search/words.ts';
import { openSqlite } from '../../../../../electron/engine/catalogue/sqlite/open.ts';
import { eraseTrash } from '../../../../../electron/engine/storage/erasure.ts';
import { removeItems } from '../../../../../electron/engine/storage/trash.ts';
import { test } from '../../../../support/search-test.ts';

const TABLES = ['search_entries', 'item_tokens', 'passages', 'passage_tokens', 'unread_texts'];
const counts = (database) => TABLES.map((table) => database.prepare(`SELECT count(*) FROM ${table}`).pluck().get());

test('adds the search tables to format 1', () => {
  const database = openSqlite(':memory:', {});
  migrate(database, 1);
  expect(() => counts(database)).toThrow('no such table');
  migrate(database, 2);
  expect(versionOf(database)).toBe(2);
  expect(counts(database)).toEqual([0, 0, 0, 0, 0]);
  database.close();
});

test('deleting an item deletes its part of the index, and no other', ({ add, find, library }) => {
  const text = 'word '.repeat(1000);
  add({ name: 'before', text });
  const message = add({ name: 'doomed', message: { text } });
  add({ name: 'unread.txt', parentId: message.id });
  add({ name: 'after', text });
  expect(counts(library.catalogue.database)).toEqual([4, 4, 6, 3, 1]);

  removeItems(library, [message.id]);
  eraseTrash(library);
  expect(counts(library.catalogue.database)).toEqual([2, 2, 4, 2, 0]);
  expect(find('word')).toEqual(['before', 'after']);
  expect(library.catalogue.database.pragma('integrity_check', { simple: true })).toBe('ok');
});

test('indexing an item again replaces its words', ({ add, find, library }) => {
  const item = add({ name: 'old', text: 'stale' });
  library.write(() => {
    unindexItem(library.catalogue, 1);
    indexItem(library.catalogue, 1, item, wordsOf('fresh'));
  });
  expect([find('stale'), find('fresh')]).toEqual([[], ['old']]);
});

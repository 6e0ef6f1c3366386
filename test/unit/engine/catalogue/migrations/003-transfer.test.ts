import { expect, test } from 'vitest';
import { migrate, versionOf } from '../../../../../electron/engine/catalogue/migrations/migrate.ts';
import { noteOrigin, originsIn } from '../../../../../electron/engine/catalogue/origins.ts';
import { openSqlite } from '../../../../../electron/engine/catalogue/sqlite/open.ts';
import { eraseTrash } from '../../../../../electron/engine/storage/erasure.ts';
import { removeItems } from '../../../../../electron/engine/storage/trash.ts';
import { openLibrary } from '../../../../support/open-library.ts';

const count = (database, table) => database.prepare(`SELECT count(*) FROM ${table}`).pluck().get();

test('adds the tables for import and watch to format 2', () => {
  const database = openSqlite(':memory:', {});
  migrate(database, 2);
  expect(() => count(database, 'origins')).toThrow('no such table');
  migrate(database, 3);
  expect([versionOf(database), count(database, 'origins'), count(database, 'watched_files')]).toEqual([3, 0, 0]);
  database.close();
});

test('an origin is deleted with its item', async () => {
  const { library, store } = openLibrary();
  const [{ id }] = await store('a.txt', 'a');
  library.write(() =>
    noteOrigin(library.catalogue, id, { parentId: crypto.randomUUID(), parentPath: 'a/b.eml', path: 'a/a.txt' }),
  );
  expect([...originsIn(library.catalogue).keys()]).toEqual([id]);
  removeItems(library, [id]);
  eraseTrash(library);
  expect(count(library.catalogue.database, 'origins')).toBe(0);
});

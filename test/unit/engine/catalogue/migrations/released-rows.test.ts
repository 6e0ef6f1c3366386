import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { FORMAT_VERSION, migrate, versionOf } from '../../../../../electron/engine/catalogue/migrations/migrate.ts';
import { openSqlite } from '../../../../../electron/engine/catalogue/sqlite/open.ts';
import { CATALOGUE_FILE } from '../../../../../electron/engine/layout.ts';
import { RELEASES } from '../../../../support/released.ts';

const STEPS = Array.from({ length: FORMAT_VERSION - 1 }, (_, index) => index + 2);

const tablesOf = (database) =>
  database
    .prepare("SELECT name FROM pragma_table_list WHERE schema = 'main' AND type = 'table' AND name NOT LIKE 'sqlite%'")
    .pluck()
    .all();

/** The release's catalogue at a version. An older one holds the release's rows in the tables that it had. */
function catalogueAt(release, version) {
  const path = join(release.unpack().library, CATALOGUE_FILE);
  const [released, older] = [openSqlite(path, {}), openSqlite(':memory:', {})];
  onTestFinished(() => [released, older].forEach((database) => void database.close()));
  if (version >= versionOf(released)) {
    migrate(released, version);
    return released;
  }
  migrate(older, version);
  older.prepare('ATTACH ? AS released').run(path);
  older.pragma('foreign_keys = OFF');
  for (const table of tablesOf(older)) {
    const columns = older.prepare(`SELECT group_concat(name) FROM pragma_table_info('${table}', 'main')`).pluck().get();
    older.exec(`DELETE FROM main.${table}; INSERT INTO main.${table} SELECT ${columns} FROM released.${table}`);
  }
  older.exec('DETACH released');
  return older;
}

describe.for(RELEASES)('the rows of release $name', (release) => {
  test.for(STEPS)('all come through migration %i', (step) => {
    const database = catalogueAt(release, step - 1);
    // Filling in a new column notes the rows for the recovery copy.
    const tables = tablesOf(database).filter((name) => name !== 'touched_items');
    const rows = () =>
      Object.fromEntries(tables.map((name) => [name, database.prepare(`SELECT * FROM ${name}`).all()]));
    const before = rows();
    expect(before.items.length).toBeGreaterThan(release.expected.items.length);

    migrate(database, step);
    expect(versionOf(database)).toBe(step);
    expect(rows()).toMatchObject(before);
    expect(database.pragma('integrity_check', { simple: true })).toBe('ok');
    expect(database.pragma('foreign_key_check')).toEqual([]);
  });
});

test('migration 5 takes the slash from the front of a path', () => {
  const database = catalogueAt(RELEASES[0], 4);
  database.exec("UPDATE items SET path = '/ledger.txt', path_key = '/LEDGER.TXT' WHERE name = 'ledger.txt'");
  migrate(database, 5);
  const row = database.prepare("SELECT path, path_key FROM items WHERE name = 'ledger.txt'").get();
  expect(row).toEqual({ path: 'ledger.txt', path_key: 'LEDGER.TXT' });
});

test('migration 16 drops the masks that were stored without whole words, so that they are stored again', () => {
  const database = catalogueAt(RELEASES[0], 15);
  database.exec(`INSERT INTO stored_masks VALUES ('"inv"*', 0, x'00')`);
  migrate(database, 16);
  expect(database.prepare('SELECT * FROM stored_masks').all()).toEqual([]);
  const holders = database.prepare("SELECT DISTINCT doc FROM token_occurrences WHERE term = 'ledger'").pluck().all();
  expect(holders).toContain(database.prepare("SELECT number FROM items WHERE name = 'ledger.txt'").pluck().get());
});

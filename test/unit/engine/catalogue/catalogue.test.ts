import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FORMAT_VERSION, migrate, versionOf } from '../../../../electron/engine/catalogue/migrations/migrate.ts';
import { openSqlite } from '../../../../electron/engine/catalogue/sqlite/open.ts';
import { CATALOGUE_FILE } from '../../../../electron/engine/layout.ts';
import { filesBelow } from '../../../support/files.ts';
import { Workspace } from '../../../support/workspace.ts';

async function libraryWithOneFile() {
  const workspace = new Workspace();
  await workspace.json('add', workspace.write('a.txt', 'a'));
  return { workspace, catalogue: join(workspace.library, CATALOGUE_FILE) };
}

function pragma(path, statement) {
  const database = openSqlite(path, {});
  try {
    return database.pragma(statement, { simple: true });
  } finally {
    database.close();
  }
}

test('the first migration makes an items table in which ids and paths are unique', () => {
  const database = openSqlite(':memory:', {});
  migrate(database, 1);
  const insert = database.prepare(`
    INSERT INTO items (id, path_key, kind, name, path, size, sha256, media_type, inline, added_at, status, warnings, title, dated_at, unfinished)
    VALUES (?, ?, 'file', '', '', 0, '', '', 0, '', 'ok', '[]', '', '', 0)`);
  insert.run('one', 'A');
  expect(versionOf(database)).toBe(1);
  expect(() => insert.run('one', 'B')).toThrow(/UNIQUE.*items\.id/);
  expect(() => insert.run('two', 'A')).toThrow(/UNIQUE.*items\.path_key/);
});

test('a migration that fails changes nothing', () => {
  const database = openSqlite(':memory:', {});
  database.exec('CREATE TABLE journal (obstacle)');
  expect(() => migrate(database)).toThrow(/already exists/);
  expect(versionOf(database)).toBe(0);
  expect(database.prepare('SELECT name FROM sqlite_schema').pluck().all()).toEqual(['journal']);
});

test('a library from a newer release is refused and left as it is', async () => {
  const { workspace, catalogue } = await libraryWithOneFile();
  pragma(catalogue, `user_version = ${FORMAT_VERSION + 1}`);
  const { status, stderr } = await workspace.json('add', workspace.write('b.txt', 'b'));
  expect([status, stderr]).toEqual([1, expect.stringMatching(/newer Intray.*Update Intray/)]);
  expect(workspace.visibleFiles()).toHaveLength(1);
  expect(pragma(catalogue, 'user_version')).toBe(FORMAT_VERSION + 1);
});

test.each([
  ['missing', (path) => rmSync(path)],
  ['empty', (path) => writeFileSync(path, '')],
  ['overwritten', (path) => writeFileSync(path, 'not a database '.repeat(1000))],
])('a catalogue that is %s is reported with the way to rebuild it', async (_, damage) => {
  const { workspace, catalogue } = await libraryWithOneFile();
  damage(catalogue);
  const { status, stderr } = await workspace.json('list');
  expect([status, stderr]).toEqual([1, expect.stringContaining('intray rebuild')]);
});

test('a library that was once shared never uses WAL again', async () => {
  const { workspace, catalogue } = await libraryWithOneFile();
  expect(pragma(catalogue, 'journal_mode')).toBe('wal');
  await workspace.run(['list'], { env: { INTRAY_SHARED_LIBRARY: '1' } });
  await workspace.json('add', workspace.write('b.txt', 'b'));
  expect(pragma(catalogue, 'journal_mode')).toBe('delete');
  expect(filesBelow(workspace.library).filter((path) => /-(wal|shm)$/.test(path))).toEqual([]);
  expect(await workspace.items()).toHaveLength(2);
});

import { readdirSync, readFileSync } from 'node:fs';
import { hostname, userInfo } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { revisionOf } from '../../../../electron/engine/catalogue/changes.ts';
import { eraseTrash } from '../../../../electron/engine/storage/erasure.ts';
import { removeItems, restoreItems } from '../../../../electron/engine/storage/trash.ts';
import { PROJECT } from '../../../../electron/tooling/programs.ts';
import { addEntry } from '../../../support/catalogue-entries.ts';
import { buildEml } from '../../../support/eml-fixture.ts';
import { openLibrary } from '../../../support/open-library.ts';

test.each(['/a.txt', '', 'a//b', '../a', 'a/./b', 'a/', '.intray/a', '.INTRAY/trash/a'])(
  'no item gets the path %j',
  (path) => {
    const { library } = openLibrary();
    const { id } = addEntry(library, { name: 'good' });
    expect(() => addEntry(library, { name: 'a', path })).toThrow('not a path inside the library');
    expect(() => library.write(({ writer }) => writer.setPath(id, path))).toThrow('not a path inside the library');
  },
);

test('a parent must be there, and outside the trash', () => {
  const { library } = openLibrary();
  const { id } = addEntry(library, { name: 'parent' });
  removeItems(library, [id]);
  expect(() => addEntry(library, { name: 'a', parentId: crypto.randomUUID() })).toThrow('No item has the id');
  expect(() => addEntry(library, { name: 'a', parentId: id })).toThrow('parent is in the trash');
});

test('each change is recorded once, with who made it, and one that fails is not', async () => {
  const { library, store } = openLibrary();
  const [{ id }] = await store('a.eml', buildEml({ attachments: [{ name: 'a.txt', bytes: 'a' }] }));
  const revision = revisionOf(library.catalogue);
  expect(() => removeItems(library, [id, 'absent'])).toThrow();
  expect(revisionOf(library.catalogue)).toBe(revision);

  for (const change of [removeItems, restoreItems, removeItems, () => eraseTrash(library)]) change(library, [id]);
  expect(revisionOf(library.catalogue)).not.toBe(revision);
  const actor = `${userInfo().username}@${hostname()}`;
  expect(library.catalogue.sql('SELECT actor, action, id FROM changes').all()).toEqual(
    ['added', 'removed', 'restored', 'removed', 'erased'].map((action) => ({ actor, action, id })),
  );
});

test('nothing changes outside a write', () => {
  expect(() => openLibrary().library.catalogue.paths.setLastCounter('a', 2)).toThrow('outside a write');
});

test('all SQL is in the catalogue’s folder', () => {
  const sql =
    /\b(SELECT|INSERT|UPDATE|DELETE|PRAGMA) |BEGIN (IMMEDIATE|EXCLUSIVE)|\.(sql|pragma|prepare)[(<]|catalogue\.database/;
  const files = readdirSync(join(PROJECT, 'electron'), { recursive: true })
    .filter((path) => path.endsWith('.ts') && sql.test(readFileSync(join(PROJECT, 'electron', path), 'utf8')))
    .map((path) => path.replaceAll('\\', '/'));
  expect(files).toContain('engine/catalogue/writer.ts');
  expect(files.filter((path) => !path.startsWith('engine/catalogue/'))).toEqual([]);
});

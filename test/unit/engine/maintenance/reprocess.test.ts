import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openSqlite } from '../../../../electron/engine/catalogue/sqlite/open.ts';
import { CATALOGUE_FILE } from '../../../../electron/engine/layout.ts';
import { buildEml, buildMbox } from '../../../support/eml-fixture.ts';
import { openEngine } from '../../../support/open-engine.ts';
import { buildZip } from '../../../support/packed-fixtures.ts';
import { RELEASES } from '../../../support/released.ts';
import { sha256 } from '../../../support/workspace.ts';

const [RELEASE] = RELEASES;

function open(workspace?) {
  const engine = openEngine(workspace);
  const find = async (query) => Array.from(await engine.run('list', { query }), ({ name }) => name).sort();
  return { ...engine, find };
}

test('a release’s library gains what that release missed, and keeps its ids, paths and filing', async () => {
  const { workspace, run, items, find, idOf, expectSound } = open(RELEASE.unpack());
  const star = await idOf('multipart-star.eml');
  await run('move', { ids: [star], to: 'Clients' });
  await workspace.json('tag', star, '--add', 'Due');
  const before = await items();
  expect([await run('is-outdated'), await find('larkspur'), await find('иванов')]).toEqual([true, [], []]);

  const { status, lines } = await workspace.json('reprocess');
  expect([status, lines]).toEqual([
    0,
    [
      { id: await idOf('mails.zip'), outcome: 'updated', path: '2026/12/mails.zip', added: 2 },
      { id: star, outcome: 'updated', path: expect.stringMatching(/^Clients\//), added: 1 },
    ],
  ]);
  const kept = ({ id, path, sha256, tags, addedAt }) => ({ id, path, sha256, tags, addedAt });
  const after = await items();
  expect(after.slice(0, before.length).map(kept)).toEqual(before.map(kept));
  expect(after.find(({ parentId }) => parentId === star).path).toMatch(/^Clients\/.*\/a\.pdf$/);
  expect([await run('is-outdated'), await find('larkspur'), await find('иванов')]).toEqual([
    false,
    ['plain-placeholder.eml'],
    ['cp1251.csv'],
  ]);
  await expectSound();

  expect(await run('reprocess', {})).toEqual({ read: after.length, added: 0, failed: 0 });
  expect(await items()).toEqual(after);
});

test('a search narrows it, archives can stay closed, and what is in the trash waits until it is restored', async () => {
  const { run, find, idOf } = open(RELEASE.unpack());
  expect(await run('reprocess', { query: 'name:cp1251' })).toEqual({ read: 1, added: 0, failed: 0 });
  expect([await find('иванов'), await find('larkspur')]).toEqual([['cp1251.csv'], []]);

  const star = await idOf('multipart-star.eml');
  await run('remove', [star]);
  expect(await run('reprocess', { noUnpack: true })).toMatchObject({ added: 0 });
  expect(await run('is-outdated')).toBe(false);
  await run('restore', [star]);
  expect(await run('is-outdated')).toBe(true);
  expect(await run('reprocess', {})).toEqual({ read: 1, added: 1, failed: 0 });
});

test('a new library is not outdated, and nothing that was removed or erased comes back', async () => {
  const { add, run, idOf, items, expectSound } = open();
  const attachments = ['kept', 'removed', 'erased'].map((word) => ({ name: `${word}.txt`, bytes: word }));
  await add('mail.eml', buildEml({ attachments }));
  await add('pack.zip', buildZip({ 'one.txt': 'One', 'two.txt': 'Two' }));
  await add('old.mbox', buildMbox(['First', 'Second'].map((subject) => buildEml({ subject }))));
  expect(await run('is-outdated')).toBe(false);
  await run('remove', [await idOf('erased.txt'), await idOf('two.txt'), await idOf('Second.eml')]);
  await run('empty-trash');
  await run('remove', [await idOf('removed.txt')]);

  const before = await items();
  expect(await run('reprocess', {})).toMatchObject({ added: 0, failed: 0 });
  expect(await items()).toEqual(before);
  await expectSound();
});

test('a damaged file is named, stays as it was, and holds up no other', async () => {
  const { workspace, item, idOf, inLibrary, find } = open(RELEASE.unpack());
  const damaged = await item(await idOf('multipart-star.eml'));
  chmodSync(inLibrary(damaged.path), 0o644);
  writeFileSync(inLibrary(damaged.path), 'x'.repeat(damaged.size));

  const { status, lines } = await workspace.json('reprocess');
  const error = {
    code: 'damaged',
    message: expect.stringMatching(/multipart-star\.eml is not what was stored.*backup/),
  };
  expect([status, lines.filter(({ outcome }) => outcome === 'failed')]).toMatchObject([1, [{ id: damaged.id, error }]]);
  expect([await item(damaged.id), await find('larkspur')]).toEqual([damaged, ['plain-placeholder.eml']]);
});

test('a message that was cut out of its mailbox wrongly is kept, beside the right one', async () => {
  const { workspace, add, run, items, idOf, item, inLibrary, expectSound } = open();
  await add('old.mbox', buildMbox(['First', 'Second'].map((subject) => buildEml({ subject }))));
  const { id, path, sha256: whole } = await item(await idOf('Second.eml'));
  const cut = workspace.read({ path }).subarray(0, -12);
  chmodSync(inLibrary(path), 0o644);
  writeFileSync(inLibrary(path), cut);
  const database = openSqlite(join(workspace.library, CATALOGUE_FILE), {});
  database.prepare('UPDATE items SET size = ?, sha256 = ? WHERE id = ?').run(cut.length, sha256(cut), id);
  database.close();

  expect(await run('reprocess', {})).toMatchObject({ added: 1, failed: 0 });
  expect(await items()).toMatchObject([
    { kind: 'mailbox', status: 'ok' },
    { subject: 'First', status: 'ok' },
    { id, status: 'partial', warnings: expect.arrayContaining([expect.stringContaining('can be removed')]) },
    { subject: 'Second', status: 'ok', sha256: whole },
  ]);
  expect(await run('reprocess', {})).toMatchObject({ added: 0 });
  await expectSound();
});

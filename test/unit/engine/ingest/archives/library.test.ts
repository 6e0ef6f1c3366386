import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buildEml } from '../../../../support/eml-fixture.ts';
import { openEngine } from '../../../../support/open-engine.ts';
import { build7z, buildZip } from '../../../../support/packed-fixtures.ts';
import { filesMentioning } from '../../../../support/raw-search.ts';

const MAIL = buildEml({
  subject: 'Brief',
  date: new Date(2026, 2, 2, 12),
  attachments: [{ name: 'a.txt', bytes: 'a' }],
});
const zipOf = (word) => buildZip({ 'plans/floor.txt': `The ${word} wing`, 'brief.eml': MAIL });
const laidOut = (stem) => [
  `${stem}.zip`,
  ...['2026-03-02 Brief/a.txt', '2026-03-02 Brief/brief.eml', 'plans/floor.txt'].map((path) => `${stem}/${path}`),
];
const lineage = (items) =>
  items
    .map((item) => [item.path, item.status, item.sourcePath, items.find(({ id }) => id === item.parentId)?.path])
    .sort();

async function withArchive() {
  const engine = openEngine();
  return { ...engine, id: await engine.add('drawings.zip', zipOf('quokka'), { to: 'Acme' }) };
}

test('its folder is no place to file in, and goes with it when it is moved or renamed, and back again', async () => {
  const { run, add, id, workspace, tree, expectSound } = await withArchive();
  expect(await run('folders', 'Acme')).toEqual([]);
  await expect(add('x.txt', 'x', { to: 'Acme/drawings/plans' })).rejects.toThrow('belongs to an archive');
  await add('other/drawings.zip', zipOf('other'), { to: 'Bolt' });
  const before = tree();

  const moved = await run('move', { ids: [id], to: 'Bolt' });
  expect(workspace.visibleFiles()).toEqual([...laidOut('Bolt/drawings (2)'), ...laidOut('Bolt/drawings')]);
  const renamed = await run('rename', { ids: [id], name: 'Plans' });
  expect(workspace.visibleFiles()).toEqual([...laidOut('Bolt/Plans'), ...laidOut('Bolt/drawings')]);
  await run('undo', renamed.undo);
  await run('undo', moved.undo);
  expect(tree()).toEqual(before);
  await expectSound();
});

test('members are found and saved with it, go to the trash and back with it, and are erased with it', async () => {
  const { run, id, workspace, titles, tree } = await withArchive();
  await run('read-text');
  expect(await titles({ text: 'quokka in:Acme' })).toEqual(['floor.txt']);
  await run('save', { ids: [id], folder: workspace.path('out') });
  expect(readdirSync(workspace.path('out')).sort()).toEqual(['a.txt', 'brief.eml', 'drawings.zip', 'floor.txt']);

  await run('remove', [id]);
  expect(tree()).toEqual(['Acme']);
  await run('restore', [id]);
  expect(workspace.visibleFiles()).toEqual(laidOut('Acme/drawings'));
  await run('remove', [id]);
  await run('empty-trash');
  expect(['quokka', 'floor', 'drawings'].flatMap((word) => filesMentioning(workspace.library, word))).toEqual([]);
});

test('an export brings it back whole, still locked if it was, and apart from another of its name', async () => {
  const { run, add, id, items, workspace } = await withArchive();
  await add('locked.zip', await build7z({ 'b.txt': 'b' }, '-tzip', '-psecret'), { to: 'Other' });
  await run('export', { destination: workspace.path('all.zip'), format: 'zip' });
  const [empty, busy] = [openEngine(), openEngine()];
  await busy.add('drawings.zip', zipOf('other'), { to: 'Acme' });
  for (const target of [empty, busy]) await target.run('import', { source: workspace.path('all.zip') });
  expect(await empty.items()).toEqual(await items());
  expect(busy.workspace.visibleFiles()).toEqual([
    ...laidOut('Acme/drawings (2)'),
    ...laidOut('Acme/drawings'),
    'Other/locked.zip',
  ]);

  await run('rename', { ids: [id], name: 'Plans' });
  await run('move', { ids: [id], to: 'Bolt' });
  await run('export', { destination: workspace.path('later.zip'), format: 'zip' });
  await empty.run('import', { source: workspace.path('later.zip') });
  expect(lineage(await empty.items())).toEqual(lineage(await items()));
  rmSync(empty.inLibrary('Bolt/Plans/plans/floor.txt'));
  await empty.add('drawings.zip', zipOf('quokka'));
  await empty.expectSound();
});

test('a rescan follows it, and leaves closed an archive that staff put in the library', async () => {
  const { run, id, inLibrary, workspace, item, idOf, expectSound } = await withArchive();
  mkdirSync(inLibrary('Bolt'));
  for (const name of ['drawings.zip', 'drawings']) renameSync(inLibrary(`Acme/${name}`), inLibrary(`Bolt/${name}`));
  writeFileSync(inLibrary('Acme/own.zip'), zipOf('own'));
  expect(await run('rescan', { settleMs: 0 })).toMatchObject({ moved: 4, found: 1, missing: 0 });
  expect((await item(await idOf('own.zip'))).status).toBe('ok');
  await run('move', { ids: [id], to: 'Cole' });
  expect(workspace.visibleFiles()).toEqual(['Acme/own.zip', ...laidOut('Cole/drawings')]);
  await expectSound();
});

test.each([
  ['the catalogue', /^catalogue/],
  ['all that Intray knew', /./],
])('a rebuild gives it its members again after losing %s', async (_, lost) => {
  const { add, items, workspace, inLibrary, close } = await withArchive();
  await add(
    'mail.eml',
    buildEml({ attachments: [{ name: 'b.7z', bytes: await build7z({ 'x/b.txt': 'b', 'y/b.txt': 'b' }) }] }),
  );
  await add('closed.zip', zipOf('closed'), { to: 'Acme', noUnpack: true });
  await add('note.txt', 'Not a member', { to: 'Acme/closed' });
  const before = lineage(await items());
  await close();
  for (const name of readdirSync(inLibrary('.intray')).filter((name) => lost.test(name)))
    rmSync(inLibrary(`.intray/${name}`), { recursive: true });
  const again = openEngine(workspace);
  await again.run('rebuild');
  expect(lineage(await again.items())).toEqual(before);
});

test('rules see an archive with all its members at once, so the first rule wins', async () => {
  const { run, add, workspace } = openEngine();
  const out = workspace.path('out');
  const rule = { to: null, namePattern: null, tags: [], copyTo: null, attachments: null };
  await run('open', { create: true });
  await run('add-rule', { ...rule, name: 'First', query: 'quokka', to: 'First', copyTo: out });
  await run('add-rule', { ...rule, name: 'Second', query: 'type:zip', to: 'Second' });
  await add('drawings.zip', zipOf('quokka'));
  await run('read-text');
  await run('run-rules');
  expect([workspace.visibleFiles(), readdirSync(out)]).toEqual([laidOut('First/drawings'), ['floor.txt']]);
});

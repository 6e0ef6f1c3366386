import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buildEml } from '../../../../support/eml-fixture.ts';
import { EVERYTHING, openEngine } from '../../../../support/open-engine.ts';
import { buildPst } from '../../../../support/pst-fixture.ts';

const mail = (subject) => buildEml({ subject, attachments: [{ name: `${subject}.txt`, bytes: subject }] });

test('the tree has the real folders with counts, empty ones too, and none that belongs to a message', async () => {
  const { run, add, inLibrary, titles } = openEngine();
  await add('a.eml', mail('Unfiled'));
  await add('b.eml', mail('Offer'), { to: 'Clients/Client 10' });
  await add('c.txt', 'c', { to: 'Clients' });
  await run('remove', [await add('d.txt', 'd', { to: 'Clients/client 9' })]);
  mkdirSync(inLibrary('Made in Explorer/Inner'), { recursive: true });

  expect(await run('folders', '')).toEqual([
    { path: '2026', name: '2026', kind: 'month', count: 0, total: 1, hasChildren: true },
    { path: 'Clients', name: 'Clients', kind: 'folder', count: 1, total: 2, hasChildren: true },
    { path: 'Made in Explorer', name: 'Made in Explorer', kind: 'folder', count: 0, total: 0, hasChildren: true },
  ]);
  expect(await run('folders', 'clients')).toMatchObject([
    { name: 'client 9', count: 0 },
    { name: 'Client 10', count: 1, hasChildren: false },
  ]);
  expect(await run('folders', '2026')).toMatchObject([{ path: '2026/03', kind: 'month', hasChildren: false }]);
  expect(await run('folder-paths')).toEqual([
    ...['Clients', 'Clients/client 9', 'Clients/Client 10'],
    ...['Made in Explorer', 'Made in Explorer/Inner'],
  ]);
  await expect(run('folders', '..')).rejects.toMatchObject({ code: 'usage' });

  expect(await titles({ view: 'unfiled' })).toEqual(['Unfiled']);
  expect(await titles({ view: 'unfiled', type: 'text' })).toEqual(['Unfiled.txt']);
  expect(await titles({ folder: 'clients' })).toEqual(['c.txt']);
  expect(await titles({ folder: 'Clients', subfolders: true })).toEqual(['c.txt', 'Offer']);
  expect(await titles({ folder: 'Clients', view: 'attachments' })).toEqual(['c.txt', 'Offer.txt']);
  expect(await titles({ folder: 'Clients', text: 'offer' })).toEqual(['Offer', 'Offer.txt']);
});

test("a mailbox's folders browse in the ordinary list, however many messages they hold", async () => {
  const { run, add } = openEngine();
  const messages = Array.from({ length: 205 }, (_, index) => ({ subject: `Mail ${index}` }));
  const folders = [{ name: 'Inbox', messages, folders: [{ name: 'Old', messages: [{ subject: 'Older' }] }] }];
  const id = await add('Archive.pst', buildPst({ folders }), { to: 'Mail' });

  expect(await run('folders', 'Mail')).toMatchObject([{ name: 'Archive', kind: 'mailbox', total: 206 }]);
  expect(await run('folders', 'Mail/Archive')).toMatchObject([{ name: 'Inbox', kind: 'mailbox', count: 205 }]);
  expect(await run('folders', 'Mail/Archive/Inbox')).toMatchObject([{ name: 'Old', count: 1, hasChildren: false }]);
  const { hits, total } = await run('search', { ...EVERYTHING, folder: 'Mail/Archive/Inbox', offset: 204 });
  expect([total, hits.map(({ item }) => item.subject)]).toEqual([205, ['Mail 204']]);
  expect(await run('search', { ...EVERYTHING, parent: id, limit: 0 })).toMatchObject({ total: 206 });
  expect(await run('folder-paths')).toEqual(['Mail']);
  await expect(run('remove-folder', 'Mail/Archive/Inbox')).rejects.toThrow('belongs to a mailbox');
});

test('a folder is renamed and nested with all that is in it, its trash and its saved searches', async () => {
  const { run, add, idOf, inLibrary, workspace, tree, titles } = openEngine();
  await add('a.eml', mail('Offer'), { to: 'Acme/Offers' });
  const removed = await idOf('Offer.txt');
  await run('remove', [removed]);
  writeFileSync(inLibrary('Acme/mine.txt'), 'mine');
  const { offset, limit, ...search } = { ...EVERYTHING, folder: 'Acme/Offers' };
  await run('save-search', { name: 'Offers', search });
  const before = tree();

  const renamed = await run('rename-folder', { path: 'acme', name: 'ACME' });
  const nested = await run('move-folder', { path: 'ACME', to: 'Clients/Large' });
  expect([renamed, nested]).toMatchObject([{ path: 'ACME' }, { path: 'Clients/Large/ACME', count: 1 }]);
  expect(await titles((await run('saved-searches'))[0].search)).toEqual(['Offer']);
  await run('restore', [removed]);
  expect(workspace.visibleFiles()).toEqual(
    ['Offers/2026-03-02 Offer/Offer.txt', 'Offers/2026-03-02 Offer/a.eml', 'mine.txt'].map(
      (path) => `Clients/Large/ACME/${path}`,
    ),
  );
  await run('remove', [removed]);
  await run('undo', [...renamed.undo, ...nested.undo]);
  expect(tree()).toEqual([...before, 'Clients', 'Clients/Large']);
});

test('a folder that cannot be made, moved or removed gets an error, and nothing changes', async () => {
  const { run, add, tree, items, inLibrary } = openEngine();
  await add('a.eml', mail('Offer'), { to: 'A/B' });
  await run('create-folder', 'Empty');
  writeFileSync(inLibrary('A/B/mine.txt'), 'mine');
  const before = [tree(), await items()];
  for (const [name, argument, message] of [
    ['create-folder', '../A', 'not a folder within the library'],
    ['create-folder', 'A/B/mine.txt/C', 'is a file'],
    ['rename-folder', { path: 'A', name: 'empty' }, 'There is already a folder Empty'],
    ['rename-folder', { path: 'A', name: '.intray' }, 'keeps its catalogue'],
    ['rename-folder', { path: 'A', name: '..' }, 'A name needs more'],
    ['rename-folder', { path: 'A', name: 'x'.repeat(121) }, 'too long'],
    ['rename-folder', { path: '.intray', name: 'C' }, 'keeps its catalogue'],
    ['rename-folder', { path: 'Absent', name: 'C' }, 'There is no folder Absent'],
    ['rename-folder', { path: 'A/B/2026-03-02 Offer', name: 'C' }, 'belongs to a message'],
    ['move-folder', { path: 'A', to: 'a/b' }, 'cannot go inside itself'],
    ['move-folder', { path: 'Empty', to: 'A/B/2026-03-02 Offer' }, 'belongs to a message'],
    ['remove-folder', '', 'A folder needs a name'],
    ['remove-folder', 'A', 'A/B/mine.txt was not stored by Intray'],
  ]) {
    await expect(run(name, argument), JSON.stringify(argument)).rejects.toThrow(message);
  }
  expect([tree(), await items()]).toEqual(before);
});

test('removing a folder puts its items in the trash, and undoing brings all back', async () => {
  const { run, add, tree, inLibrary, expectSound } = openEngine();
  await add('a.eml', mail('Offer'), { to: 'Clients/Acme' });
  await run('create-folder', 'Clients/Acme/Empty');
  const before = tree();
  writeFileSync(inLibrary('Clients/Acme/Thumbs.db'), 'clutter');

  const { count, undo } = await run('remove-folder', 'Clients/Acme');
  expect([count, tree(), await run('overview')]).toMatchObject([1, ['Clients'], { trash: 1 }]);
  await run('undo', undo);
  expect(tree()).toEqual(before);
  await expectSound();
});

test('a folder may take the name of a removed one whose items are still in the trash', async () => {
  const { run, add, item, inLibrary, expectSound } = openEngine();
  const ids = [];
  for (const to of ['Old', 'New']) {
    ids.push(await add('a.eml', buildEml({ subject: 'Offer', text: to }), { to }), await add('.profile', to, { to }));
  }
  await run('remove-folder', 'Old');
  await run('rename-folder', { path: 'New', name: 'OLD' });
  await run('restore', ids);
  const paths = await Promise.all(ids.map(async (id) => (await item(id)).path));
  expect(paths).toEqual([
    ...['OLD/2026-03-02 Offer (2)/a.eml', 'OLD/.profile (2)'],
    ...['OLD/2026-03-02 Offer/a.eml', 'OLD/.profile'],
  ]);
  expect(readFileSync(inLibrary(paths[1]), 'utf8')).toBe('Old');
  await expectSound();
});

test('a folder that staff made stays when its last item leaves, and a month does not', async () => {
  const { run, add, tree } = openEngine();
  const ids = [await add('a.eml', mail('One')), await add('b.eml', mail('Two'), { to: '2026/03/Taxes' })];
  await run('move', { ids: [await add('c.txt', 'c', { to: 'A/B' })], to: 'C' });
  await run('remove', [...ids, await add('d.txt', 'd', { to: 'D' })]);
  expect(tree()).toEqual(['2026', '2026/03', '2026/03/Taxes', 'A', 'A/B', 'C', 'C/c.txt', 'D']);
});

test.runIf(process.platform === 'linux')('a folder is never mistaken for one that differs only in case', async () => {
  const { run, add, inLibrary, workspace } = openEngine();
  await add('a.txt', 'a', { to: 'Acme' });
  mkdirSync(inLibrary('acme'));
  await expect(run('remove-folder', 'acme')).rejects.toThrow('but for their case');
  expect(workspace.visibleFiles()).toEqual(['Acme/a.txt']);
});

test('many subfolders are all listed, in order, and the listing can be cancelled', async () => {
  const { run, inLibrary } = openEngine();
  await run('create-folder', 'Clients');
  const names = Array.from({ length: 120 }, (_, index) => `Client ${index}`);
  for (const name of names) mkdirSync(inLibrary(`Clients/${name}`));
  expect((await run('folders', 'Clients')).map(({ name }) => name)).toEqual(names);
  await expect(run('folders', 'Clients', { signal: AbortSignal.abort() })).rejects.toMatchObject({
    name: 'AbortError',
  });
});

test('making a folder says which of its levels are new', async () => {
  const { run } = openEngine();
  expect(await run('create-folder', 'Clients')).toEqual({ path: 'Clients', made: ['Clients'] });
  const made = ['Clients/Acme', 'Clients/Acme/Offers'];
  expect(await run('create-folder', 'clients/Acme/Offers')).toEqual({ path: made[1], made });
  expect(await run('create-folder', 'CLIENTS/acme')).toEqual({ path: made[0], made: [] });
});

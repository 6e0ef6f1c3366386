import { mkdirSync, statSync, utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { moveItems } from '../../../../electron/engine/storage/edits/move.ts';
import { buildEml, buildMbox } from '../../../support/eml-fixture.ts';
import { openEngine } from '../../../support/open-engine.ts';
import { openLibrary } from '../../../support/open-library.ts';

const THEN = new Date('2019-05-06T07:08:09.123Z');

test('a folder keeps its tree, with its empty folders, and its files keep their dates', async () => {
  const { workspace, addPaths, items, tree, inLibrary, titles } = openEngine();
  for (const client of ['Acme', 'Beta']) utimesSync(workspace.write(`Clients/${client}/note.txt`, client), THEN, THEN);
  workspace.write('Clients/Acme/offer.eml', buildEml({ subject: 'Offer' }));
  mkdirSync(workspace.path('Clients/Beta/Empty'));
  await addPaths([workspace.path('Clients/')], { to: 'Old', keepFolders: true });

  expect(tree()).toEqual([
    'Old',
    ...['', '/Acme', '/Acme/2026-03-02 Offer', '/Acme/2026-03-02 Offer/offer.eml', '/Acme/note.txt']
      .concat('/Beta', '/Beta/Empty', '/Beta/note.txt')
      .map((path) => `Old/Clients${path}`),
  ]);
  const [note] = await items();
  expect(note).toMatchObject({ sourcePath: 'Acme/note.txt', modifiedAt: THEN.toJSON() });
  expect(statSync(inLibrary(note.path)).mtime).toEqual(THEN);
  expect(await titles({ text: 'before:2020' })).toEqual(['note.txt', 'note.txt']);
});

test('a tree stays out of the private folder, of files and of messages, and flattens where it is too deep', async () => {
  const { workspace, add, addPaths, pathOf, expectSound } = openEngine();
  await add('offer.eml', buildEml({ subject: 'Offer' }), { to: 'A' });
  await add('B', 'a file', { to: 'A' });
  const deep = ['x', 'y', 'z'].map((letter) => letter.repeat(58)).join('/');
  for (const folder of ['.intray', 'A/2026-03-02 Offer', 'A/B', `A/${deep}`])
    workspace.write(`${folder}/a.txt`, folder);
  const results = await addPaths([workspace.path('.intray'), workspace.path('A')], { keepFolders: true });
  expect(await Promise.all(results.map(({ id }) => pathOf(id)))).toEqual([
    '_.intray/a.txt',
    'A/2026-03-02 Offer (2)/a.txt',
    'A/B (2)/a.txt',
    `A/${deep.slice(0, 117)}/a.txt`,
  ]);
  await expectSound();
});

test('a file that is tried again by itself keeps its place in the tree', async () => {
  const { workspace, addPaths, item } = openEngine();
  const file = workspace.write('Clients/Acme/note.txt', 'note');
  const [{ id }] = await addPaths([file], { keepFolders: true, foundIn: [workspace.path('Clients')] });
  expect(await item(id)).toMatchObject({ path: 'Clients/Acme/note.txt', sourcePath: 'Acme/note.txt' });
});

test('a duplicate gets the tags, and the folder unless a person has filed it', async () => {
  const { add, item } = openEngine();
  const id = await add('a.txt', 'a');
  expect(await add('a.txt', 'a', { to: 'A', tags: ['one'] })).toBe(id);
  expect(await add('a.txt', 'a', { to: 'B', tags: ['two'] })).toBe(id);
  expect(await item(id)).toMatchObject({ path: 'A/a.txt', tags: ['one', 'two'] });
});

test('a mailbox that is moved while it fills gets all its messages', async () => {
  const { library, add, workspace } = openLibrary();
  let steps = 0;
  function onProgress() {
    const [mailbox] = library.items.newestFirst();
    if (mailbox && ++steps === 2) library.write((write) => moveItems(library, write, [mailbox.id], 'Filed'));
  }
  const subjects = ['One', 'Three', 'Two'];
  await add([['old.mbox', buildMbox(subjects.map((subject) => buildEml({ subject })))]], { onProgress });
  expect(workspace.visibleFiles()).toEqual([
    ...subjects.map((subject) => `Filed/old/2026-03-02 ${subject}/${subject}.eml`),
    'Filed/old/old.mbox',
  ]);
  expect([...library.items.newestFirst({ allDepths: true })].map(({ path }) => path).sort()).toEqual(
    workspace.visibleFiles(),
  );
});

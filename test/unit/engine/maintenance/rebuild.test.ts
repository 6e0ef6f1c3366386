import {
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { openSqlite } from '../../../../electron/engine/catalogue/sqlite/open.ts';
import { CATALOGUE_FILE, RECOVERY_FILE } from '../../../../electron/engine/layout.ts';
import { Library } from '../../../../electron/engine/storage/library.ts';
import { buildEml, buildMbox } from '../../../support/eml-fixture.ts';
import { buildMsg } from '../../../support/msg-fixture.ts';
import { buildZip } from '../../../support/packed-fixtures.ts';
import { Workspace } from '../../../support/workspace.ts';

const note = { name: 'note.txt', bytes: 'the same note everywhere' };

async function filledLibrary() {
  const workspace = new Workspace();
  const attachments = [note, { name: 'Earlier.msg', message: { subject: 'Earlier', attachments: [note] } }];
  workspace.write('in/offer.msg', buildMsg({ subject: 'Offer', text: 'Quarterly figures', attachments }));
  workspace.write(
    'in/old.mbox',
    buildMbox(['One', 'Two'].map((subject) => buildEml({ subject, attachments: [note] }))),
  );
  workspace.write('in/note.txt', note.bytes);
  await workspace.json('add', 'in', '--no-text');
  return { workspace, before: await workspace.items(), catalogue: join(workspace.library, CATALOGUE_FILE) };
}

function shapeOf(items) {
  const pathOf = (id) => items.find((item) => item.id === id)?.path;
  return Object.fromEntries(
    items.map(({ id, parentId, addedAt, sourcePath, ...rest }) => [rest.path, { ...rest, parent: pathOf(parentId) }]),
  );
}

test.each([
  ['overwritten', (catalogue) => writeFileSync(catalogue, 'garbage '.repeat(1000))],
  ['deleted with its folder', (catalogue) => rmSync(join(catalogue, '..'), { recursive: true })],
])('a catalogue that was %s is rebuilt with its structure, search and duplicates', async (_, damage) => {
  const { workspace, before, catalogue } = await filledLibrary();
  damage(catalogue);
  expect(await workspace.json('rebuild')).toMatchObject({ status: 0, lines: [{ catalogued: before.length }] });
  expect(shapeOf(await workspace.items())).toEqual(shapeOf(before));
  expect((await workspace.json('list', 'quarterly')).lines).toMatchObject([{ subject: 'Offer' }]);
  expect((await workspace.json('add', 'in', '--no-text')).lines.map(({ outcome }) => outcome)).toEqual(
    Array(3).fill('duplicate'),
  );
});

test.each([
  ['old.mbox', () => buildMbox(['One', 'Two'].map((subject) => buildEml({ subject })))],
  ['plans.zip', () => buildZip({ 'one.txt': 'One', 'two.txt': 'Two' })],
])('a rebuild that stopped just after the last item in %s is finished, unless one is lacking', async (name, build) => {
  const workspace = new Workspace();
  workspace.write(name, await build());
  await workspace.json('add', name, '--no-text');
  const items = await workspace.items();
  const { id } = items.find((item) => item.name === name);
  async function statusAfterRebuild() {
    const library = Library.open(workspace.library);
    library.write(({ writer }) => writer.markUnfinished(id, { status: 'partial', warnings: ['Unfinished.'] }));
    library.close();
    expect(await workspace.json('rebuild')).toMatchObject({ status: 0, lines: [{ catalogued: 0 }] });
    return (await workspace.items()).find((item) => item.id === id).status;
  }

  expect(await statusAfterRebuild()).toBe('ok');
  expect(await workspace.json('remove', items.find((item) => item.parentId === id).id)).toMatchObject({ status: 0 });
  expect(await workspace.json('empty-trash')).toMatchObject({ status: 0 });
  expect(await statusAfterRebuild()).toBe('partial');
});

test('ids and the trash survive damage that spares the items, and the old catalogue is kept', async () => {
  const { workspace, before, catalogue } = await filledLibrary();
  const loose = before.find(({ kind, parentId }) => kind === 'file' && !parentId);
  await workspace.json('remove', loose.id);
  const database = openSqlite(catalogue, {});
  const page = database.prepare("SELECT rootpage FROM sqlite_schema WHERE name = 'inputs_by_hash'").pluck().get();
  const pageSize = database.pragma('page_size', { simple: true });
  database.close();
  const descriptor = openSync(catalogue, 'r+');
  writeSync(descriptor, Buffer.alloc(pageSize, 0xff), 0, pageSize, (page - 1) * pageSize);
  closeSync(descriptor);
  rmSync(join(workspace.library, RECOVERY_FILE));

  expect((await workspace.json('rebuild')).lines).toEqual([{ replaced: true, catalogued: before.length }]);
  await workspace.json('restore', loose.id);
  const byPath = (items) => items.toSorted((first, second) => (first.path < second.path ? -1 : 1));
  expect(byPath(await workspace.items())).toEqual(byPath(before));
  expect(readdirSync(join(catalogue, '..'))).toContainEqual(expect.stringMatching(/^catalogue-damaged-.*sqlite$/));
});

test('a sound catalogue is kept, and only gains the files it lacked', async () => {
  const { workspace, before } = await filledLibrary();
  workspace.write('library/Scans/found.txt', 'found');
  workspace.write('library/Scans/Thumbs.db', 'clutter');
  expect((await workspace.json('rebuild')).lines).toEqual([{ replaced: false, catalogued: 1 }]);
  expect(await workspace.items()).toEqual([...before, expect.objectContaining({ path: 'Scans/found.txt' })]);
});

function moveOnDisk({ library }, from, to) {
  mkdirSync(dirname(join(library, to)), { recursive: true });
  renameSync(join(library, from), join(library, to));
}

test.each(['', 'Acme', 'Clients/North/Acme/2026/Offers'])(
  'with nothing but the files, a message in "%s" keeps its parts',
  async (folder) => {
    const { workspace, before } = await filledLibrary();
    const own = dirname(before.find(({ subject }) => subject === 'Offer').path);
    const movedTo = (path) => (path.startsWith(own) ? `${folder}${path.slice(own.length)}`.replace(/^\//, '') : path);
    for (const { path } of before) moveOnDisk(workspace, path, movedTo(path));
    rmSync(join(workspace.library, '.intray'), { recursive: true });
    await workspace.json('rebuild');
    expect(shapeOf(await workspace.items())).toEqual(
      shapeOf(before.map((item) => ({ ...item, path: movedTo(item.path) }))),
    );
  },
);

async function filedLibrary() {
  const { workspace, before, catalogue } = await filledLibrary();
  const idOf = (subject) => before.find((item) => item.subject === subject).id;
  await workspace.json('move', idOf('Offer'), '--to', 'Clients/Acme');
  await workspace.json('tag', idOf('Offer'), idOf('One'), '--add', 'Urgent');
  await workspace.json('note', idOf('Earlier'), 'Ask about zeppelins');
  await workspace.json('rename', before.at(-1).id, 'Renamed');
  return { workspace, catalogue, idOf };
}

const byId = (items) => items.toSorted((first, second) => (first.id < second.id ? -1 : 1));

test('when the catalogue is deleted, every item comes back as it was, in the trash too', async () => {
  const { workspace, catalogue, idOf } = await filedLibrary();
  const before = await workspace.items();
  await workspace.json('remove', idOf('Earlier'), idOf('Two'));
  const trash = (await workspace.json('list', '--trash')).lines;
  for (let time = 0; time < 2; time++) {
    rmSync(catalogue);
    expect((await workspace.json('rebuild')).lines).toEqual([{ replaced: true, catalogued: before.length }]);
  }
  expect(byId((await workspace.json('list', '--trash')).lines)).toEqual(byId(trash));
  await workspace.json('restore', idOf('Earlier'), idOf('Two'));
  expect(byId(await workspace.items())).toEqual(byId(before));
  expect((await workspace.json('list', 'zeppelins')).lines).toMatchObject([{ id: idOf('Earlier') }]);
  expect((await workspace.json('list', 'tag:urgent in:Clients')).lines).toHaveLength(4);
  expect(await workspace.json('verify')).toMatchObject({ status: 0 });
});

test('ids, tags and notes also survive a move that no catalogue saw', async () => {
  const { workspace, catalogue } = await filedLibrary();
  const before = await workspace.items();
  rmSync(catalogue);
  moveOnDisk(workspace, 'Clients', 'Customers');
  await workspace.json('rebuild');
  expect(byId(await workspace.items())).toEqual(
    byId(before.map((item) => ({ ...item, path: item.path.replace('Clients', 'Customers') }))),
  );
});

test.each([
  ['is behind, as after a kill', (copy, old) => writeFileSync(copy, old)],
  ['is damaged', (copy) => writeFileSync(copy, 'garbage '.repeat(1000))],
  ['was deleted', (copy) => rmSync(copy)],
])('a recovery copy that %s catches up at the next write', async (_, damage) => {
  const { workspace, before, catalogue } = await filledLibrary();
  const copy = join(workspace.library, RECOVERY_FILE);
  const old = readFileSync(copy);
  await workspace.json('note', before[0].id, 'Missed');
  damage(copy, old);
  await workspace.json('tag', before[1].id, '--add', 'Later');
  rmSync(catalogue);
  await workspace.json('rebuild');
  expect((await workspace.items()).slice(0, 2)).toMatchObject([{ note: 'Missed' }, { tags: ['Later'] }]);
});

test('erasing an item takes its words out of the recovery copy, also those it had before', async () => {
  const { workspace, idOf } = await filedLibrary();
  const wordsInCopy = () =>
    ['zeppelins', 'dirigibles', 'Earlier'].filter((word) =>
      readFileSync(join(workspace.library, RECOVERY_FILE)).includes(word),
    );
  await workspace.json('note', idOf('Earlier'), `Now about dirigibles. ${'And more. '.repeat(50)}`);
  expect(wordsInCopy()).toEqual(expect.arrayContaining(['dirigibles', 'Earlier']));
  await workspace.json('remove', idOf('Earlier'));
  await workspace.json('empty-trash');
  expect(wordsInCopy()).toEqual([]);
});

test('on a sound catalogue, a file that was moved stays its item', async () => {
  const { workspace, before } = await filledLibrary();
  moveOnDisk(workspace, before[0].path, 'Elsewhere/note.txt');
  expect((await workspace.json('rebuild')).lines).toEqual([{ replaced: false, catalogued: 0 }]);
  expect((await workspace.items())[0]).toEqual({ ...before[0], path: 'Elsewhere/note.txt' });
});

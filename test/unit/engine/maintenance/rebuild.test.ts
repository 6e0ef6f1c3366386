import { closeSync, openSync, readdirSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openSqlite } from '../../../../electron/engine/catalogue/sqlite/open.ts';
import { CATALOGUE_FILE } from '../../../../electron/engine/layout.ts';
import { buildEml, buildMbox } from '../../../support/eml-fixture.ts';
import { buildMsg } from '../../../support/msg-fixture.ts';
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

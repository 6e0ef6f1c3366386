import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { eraseTrash } from '../../../../electron/engine/storage/erasure.ts';
import { removeItems, restoreItems } from '../../../../electron/engine/storage/trash.ts';
import { buildEml } from '../../../support/eml-fixture.ts';
import { filesBelow } from '../../../support/files.ts';
import { openLibrary } from '../../../support/open-library.ts';

const mail = buildEml({ attachments: ['a', 'b'].map((name) => ({ name: `${name}.txt`, bytes: name })) });

async function storedMessage() {
  const opened = openLibrary();
  return { ...opened, items: await opened.store('mail.eml', mail) };
}

test('removing leaves no file or folder in sight, and restoring brings all back', async () => {
  const { library, workspace, items } = await storedMessage();
  removeItems(library, [items[0].id]);
  expect(readdirSync(workspace.library)).toEqual(['.intray']);
  expect([...library.items.newestFirst({ allDepths: true })]).toEqual([]);
  expect(readFileSync(library.fileOf(items[0]))).toEqual(mail);

  restoreItems(library, [items[0].id]);
  expect(library.items.treeOf(items[0].id)).toEqual(items);
  expect(workspace.visibleFiles()).toEqual(items.map(({ path }) => path).sort());
});

test('an attachment removed on its own stays removed when its message comes back', async () => {
  const { library, items } = await storedMessage();
  const [message, first, second] = items;
  removeItems(library, [first.id, message.id]);
  restoreItems(library, [message.id]);
  expect(library.items.childrenOf(message.id)).toEqual([second]);
});

test('restoring an attachment brings its message back too', async () => {
  const { library, items } = await storedMessage();
  removeItems(library, [items[1].id, items[0].id]);
  restoreItems(library, [items[1].id]);
  expect(library.items.treeOf(items[0].id)).toEqual(items);
});

test('what staff saved in a message’s folder is neither removed nor overwritten', async () => {
  const { library, workspace, items } = await storedMessage();
  const folder = posix.dirname(items[0].path);
  workspace.write(`library/${folder}/notes.txt`, 'notes');
  removeItems(library, [items[0].id]);
  workspace.write(`library/${folder}/a.txt`, 'theirs');
  restoreItems(library, [items[0].id]);

  expect(library.items.get(items[1].id).path).toBe(`${folder}/a (2).txt`);
  const texts = ['notes.txt', 'a.txt', 'a (2).txt'].map((name) =>
    workspace.read({ path: `${folder}/${name}` }).toString(),
  );
  expect(texts).toEqual(['notes', 'theirs', 'a']);
});

test('an item in the trash does not make a new copy a duplicate, and both can be kept', async () => {
  const { library, workspace, items, store } = await storedMessage();
  removeItems(library, [items[0].id]);
  await store('mail.eml', mail);
  restoreItems(library, [items[0].id]);
  expect(workspace.visibleFiles()).toHaveLength(6);
});

test('one unknown id removes nothing', async () => {
  const { library, workspace, items } = await storedMessage();
  expect(() => removeItems(library, [items[0].id, 'unknown'])).toThrow(/No item has the id unknown/);
  expect(workspace.visibleFiles()).toHaveLength(3);
});

test('emptying the trash deletes its items for good, also one whose file was gone', async () => {
  const { library, workspace, items, store } = await storedMessage();
  const [kept] = await store('kept.txt', 'kept');
  rmSync(library.fileOf(items[2]));
  removeItems(library, [items[0].id]);

  expect(eraseTrash(library)).toEqual({ deleted: 3 });
  expect(library.items.find(items[0].id)).toBeUndefined();
  expect(
    filesBelow(workspace.library).filter((path) => !/catalogue|recovery\.db|intray\/hidden$|\.lock$/.test(path)),
  ).toEqual([kept.path]);
});

import { appendFileSync, cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { moveFolder, removeFolder } from '../../../../electron/engine/storage/edits/folders.ts';
import { moveItems } from '../../../../electron/engine/storage/edits/move.ts';
import { undoEdits } from '../../../../electron/engine/storage/edits/undo.ts';
import { eraseTrash } from '../../../../electron/engine/storage/erasure.ts';
import { STEP_SIZE } from '../../../../electron/engine/storage/library.ts';
import { removeItems, removeWithin } from '../../../../electron/engine/storage/trash.ts';
import { writeEntry } from '../../../support/catalogue-entries.ts';
import { openLibrary } from '../../../support/open-library.ts';
import { Workspace } from '../../../support/workspace.ts';

const COUNT = STEP_SIZE + 10;

/** More files than one step of a write takes, side by side or as the contents of one mailbox. */
function largeFolder({ asMailbox = false } = {}) {
  const opened = openLibrary();
  const { library } = opened;
  const items = library.write(({ writer }) => {
    const add = (path, fields) =>
      writeEntry(library, writer, { name: path, path, bytes: Buffer.from(path), ...fields });
    const first = add('Old/Box/Box.mbox', asMailbox && { kind: 'mailbox' });
    const parentId = asMailbox ? first.id : null;
    return [
      first,
      ...Array.from({ length: COUNT - 1 }, (_, index) => add(`Old/Box/${index % 7}/${index}`, { parentId })),
    ];
  });
  const history = (action) => library.catalogue.sql('SELECT id FROM changes WHERE action = ?').pluck().all(action);
  return { ...opened, items, history, paths: items.map(({ path }) => path).sort() };
}

test('a removal that fails after its first steps puts every file back', () => {
  const { library, workspace, items, paths, history } = largeFolder({ asMailbox: true });
  let inTrash = 0;
  const failing = (write) => {
    removeWithin(library, write, [items[0].id]);
    inTrash = readdirSync(library.absolute('.intray/trash')).length;
    throw new Error('the disk is gone');
  };
  expect(() => library.write(failing)).toThrow('the disk is gone');

  expect(inTrash).toBeGreaterThan(0);
  expect(workspace.visibleFiles()).toEqual(paths);
  expect(library.items.treeOf(items[0].id).map(({ path }) => path)).toEqual(items.map(({ path }) => path));
  expect([history('removed'), readdirSync(library.absolute('.intray/journal'))]).toEqual([[], []]);
});

test('a process that dies between steps leaves a journal that undoes them all, even with its last line cut', () => {
  const { library, items, paths } = largeFolder({ asMailbox: true });
  const afterKill = new Workspace();
  library.write((write) => {
    for (const [from, to] of [
      ['Old', 'New'],
      ['New/Box', 'Box'],
    ]) {
      write.move(from, to);
      for (const { id } of items) write.writer.note('indexed', id);
      write.endStep();
    }
    cpSync(library.root, afterKill.library, { recursive: true, filter: (path) => !path.endsWith('-shm') });
  });
  const journal = join(afterKill.library, '.intray/journal');
  const entry = join(journal, readdirSync(journal)[0]);
  expect(readFileSync(entry, 'utf8').split('\n')).toHaveLength(2);
  appendFileSync(entry, '\n[{"from":"Box","to":"Els');

  openLibrary(afterKill);
  expect([afterKill.visibleFiles(), afterKill.leftovers()]).toEqual([paths, []]);
});

test('a long selection is moved in steps, all or nothing, and undone', () => {
  const { library, workspace, items, paths, history } = largeFolder();
  const ids = items.map(({ id }) => id);
  let movedEarly = 0;
  const failing = (write) => {
    moveItems(library, write, ids, 'New');
    movedEarly = readdirSync(library.absolute('New')).length;
    throw new Error('the disk is gone');
  };
  expect(() => library.write(failing)).toThrow('the disk is gone');
  expect(movedEarly).toBeGreaterThan(0);
  expect([workspace.visibleFiles(), history('moved')]).toEqual([paths, []]);

  const undo = library.write((write) => moveItems(library, write, ids, 'New'));
  expect([readdirSync(library.absolute('New')).length, history('moved')]).toEqual([COUNT, ids]);
  undoEdits(library, undo);
  expect([workspace.visibleFiles(), workspace.leftovers()]).toEqual([paths, []]);
});

test('a large folder is renamed, removed, brought back and erased, with one change for each item', () => {
  const { library, workspace, items, paths, history } = largeFolder();
  const [apart, ...others] = items.map(({ id }) => id);
  expect(library.write((write) => moveFolder(library, write, 'Old', 'New')).count).toBe(COUNT);
  expect(history('moved')).toEqual([apart, ...others]);

  removeItems(library, [apart]);
  const { count, undo } = removeFolder(library, 'New');
  expect([count, readdirSync(workspace.library)]).toEqual([COUNT - 1, ['.intray']]);
  undoEdits(library, undo);
  expect(history('restored')).toEqual(others);
  const renamed = paths.filter((path) => path !== items[0].path).map((path) => path.replace('Old', 'New'));
  expect(workspace.visibleFiles()).toEqual(renamed);

  removeFolder(library, 'New');
  expect(eraseTrash(library)).toEqual({ deleted: COUNT });
  expect(history('erased').sort()).toEqual([apart, ...others].sort());
  expect(readdirSync(library.absolute('.intray/trash'))).toEqual([]);
});

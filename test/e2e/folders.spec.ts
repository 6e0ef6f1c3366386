import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from '../support/app.ts';
import {
  answer,
  centreOf,
  chooseFromMenu,
  dragRows,
  folderNames,
  isOnDisk,
  makeFolders,
  place,
} from '../support/filing-window.ts';
import { buildPst } from '../support/pst-fixture.ts';
import { Shelf } from '../support/shelf.ts';
import { INVOICE, OFFER } from '../support/window-inputs.ts';

const OFFER_FOLDER = '2025-03-02 Offer for March';

test('folders are made, renamed, nested and removed on disk, and each change is undone', async ({ intray }) => {
  const { keyboard } = intray.page;
  await intray.menu('new-folder');
  await answer(intray, 'Acme');
  await makeFolders(intray, 'Clients');
  await (await intray.drag([intray.write('offer.msg', OFFER)], await centreOf(place(intray, 'Acme')))).drop();
  await expect(place(intray, 'Acme')).toHaveAccessibleName('Acme 1 item');
  await place(intray, 'Acme').click();

  await chooseFromMenu(intray, place(intray, 'Acme'), 'rename-folder');
  await answer(intray, 'Acme Ltd');
  await expect(intray.page.getByRole('heading', { name: 'Acme Ltd' })).toBeVisible();
  await expect(intray.titles).toHaveText(['Offer for March']);

  await chooseFromMenu(intray, place(intray, 'Acme Ltd'), 'move-folder');
  await answer(intray, 'cli');
  await expect(place(intray, 'Acme Ltd')).toHaveAttribute('aria-level', '2');
  expect(intray.stored()).toContain(`Clients/Acme Ltd/${OFFER_FOLDER}/offer.pdf`);

  await chooseFromMenu(intray, place(intray, 'Clients'), 'new-subfolder');
  await answer(intray, 'Birch');
  await expect(folderNames(intray)).toHaveText(['Clients', 'Acme Ltd', 'Birch']);

  await chooseFromMenu(intray, place(intray, 'Clients'), 'remove-folder');
  await expect(intray.dialog).toContainText('hold 1 item, which will go to the trash');
  await intray.dialog.getByRole('button', { name: 'Remove' }).click();
  await expect(folderNames(intray)).toHaveCount(0);
  expect(isOnDisk(intray, 'Clients')).toBe(false);

  await keyboard.press('ControlOrMeta+z');
  await expect(folderNames(intray)).toHaveText(['Clients', 'Acme Ltd', 'Birch']);
  for (let step = 0; step < 5; step += 1) await keyboard.press('ControlOrMeta+z');
  await expect(intray.notices).toContainText('Acme stays, since something has been put in it.');
  await expect(folderNames(intray)).toHaveText(['Acme']);
  expect(intray.stored()).toEqual([`Acme/${OFFER_FOLDER}/offer.msg`, `Acme/${OFFER_FOLDER}/offer.pdf`]);
});

test('a bad folder name is explained, and changes nothing', async ({ intray }) => {
  await intray.add({ 'note.txt': 'A note' });
  await makeFolders(intray, 'Acme');
  await intray.button('New folder').click();
  for (const [name, error] of [
    ['../outside', 'not a folder within the library'],
    ['ACME', 'There is already a folder Acme'],
  ]) {
    await intray.dialog.getByLabel('Name').fill(name);
    await intray.page.keyboard.press('Enter');
    await expect(intray.dialog.getByRole('alert')).toContainText(error);
  }
  expect([isOnDisk(intray, '../outside'), intray.stored().length]).toEqual([false, 1]);
});

test('a folder is nested by dragging it, but never inside itself', async ({ intray }) => {
  await intray.add({ 'note.txt': 'A note' });
  await makeFolders(intray, 'Acme', 'Clients');
  await place(intray, 'Acme').dragTo(place(intray, 'Clients'));
  await expect(intray.notices).toContainText('Moved Acme to Clients.');
  await expect(place(intray, 'Acme')).toHaveAttribute('aria-level', '2');
  expect(isOnDisk(intray, 'Clients/Acme')).toBe(true);

  await place(intray, 'Clients').dragTo(place(intray, 'Acme'));
  await place(intray, 'Acme').dragTo(intray.page.getByRole('heading', { name: 'Folders' }));
  await expect(intray.notices).toHaveText('Moved Acme to the top level.Undo');
  expect(['Acme', 'Clients', 'Clients/Acme'].map((path) => isOnDisk(intray, path))).toEqual([true, true, false]);
});

test('the tree works by keyboard, and its keys leave the selected item alone', async ({ intray }) => {
  const { keyboard } = intray.page;
  await intray.add({ 'note.txt': 'A note' });
  await makeFolders(intray, 'Clients/Acme', 'Clients/Birch', 'Suppliers');
  await expect(place(intray, 'Suppliers')).toBeVisible();
  await keyboard.press('Tab');
  const steps = [
    ['ArrowRight', 'Acme'],
    ['ArrowDown', 'Birch'],
    ['ArrowLeft', 'Clients'],
    ['ArrowLeft', 'Clients'],
    ['ArrowDown', 'Suppliers'],
    ['Home', 'Clients'],
    ['s', 'Suppliers'],
  ];
  for (const [key, name] of steps) {
    await keyboard.press(key);
    await expect(place(intray, name)).toBeFocused();
  }
  await expect(place(intray, 'Clients')).toHaveAttribute('aria-expanded', 'false');

  await keyboard.press('F2');
  await answer(intray, 'Vendors');
  await expect(place(intray, 'Vendors')).toBeFocused();
  await keyboard.press('Delete');
  await expect(intray.notices).toContainText('Removed Vendors.');
  await expect(intray.titles).toHaveText(['note.txt']);
  await expect(place(intray, 'Vendors')).toBeHidden();
  await keyboard.press('Home');
  await keyboard.press('Enter');
  await expect(intray.page.getByText('Nothing in this folder')).toBeVisible();
});

test('files, path-less files and whole trees go into the folder that they are dropped on', async ({ intray }) => {
  await intray.add({ 'note.txt': 'A note' });
  await makeFolders(intray, 'Clients');
  const clients = place(intray, 'Clients');
  intray.write('Acme/Letters/one.txt', 'One');
  const drag = await intray.drag([dirname(intray.write('Acme/two.txt', 'Two'))], await centreOf(clients));
  await expect(clients).toHaveAttribute('data-aimed', 'true');
  await expect(intray.page.getByText('It goes in Clients.')).toBeVisible();
  await drag.drop();
  await expect(clients).toHaveAttribute('data-aimed', 'false');
  await expect(intray.summary).toHaveText('2 stored');

  await clients.evaluate((row) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(['Three'], 'streamed.txt'));
    row.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  });
  await expect(intray.summary).toHaveText('3 stored');

  await clients.click();
  await (await intray.drag([intray.write('shown.txt', 'Four')], { x: 600 })).drop();
  await expect(intray.titles).toHaveText(['shown.txt', 'streamed.txt']);
  await intray.page.getByLabel('Include the 2 in subfolders').check();
  await expect(intray.rows).toHaveCount(4);

  await intray.desktop.pick(intray.write('picked.txt', 'Five'));
  await intray.button('Add files').click();
  await intray.page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.items.add(new File(['Six'], 'pasted.txt'));
    document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
  });
  await expect(intray.rows).toHaveCount(6);
  expect(intray.stored().filter((path) => path.startsWith('Clients'))).toEqual([
    'Clients/Acme/Letters/one.txt',
    'Clients/Acme/two.txt',
    'Clients/pasted.txt',
    'Clients/picked.txt',
    'Clients/shown.txt',
    'Clients/streamed.txt',
  ]);
});

test('Retry files where the drop was aimed', async ({ intray }) => {
  await intray.add({ 'note.txt': 'A note' });
  await makeFolders(intray, 'Clients');
  const late = join(intray.folder, 'desk', 'Late');
  mkdirSync(late);
  await (await intray.drag([late], await centreOf(place(intray, 'Clients')))).drop();
  await expect(intray.summary).toHaveText('1 failed');
  intray.write('Late/letter.txt', 'Here at last');
  await intray.button('Retry').click();
  await expect(intray.summary).toHaveText('1 stored');
  expect(intray.stored()).toContain('Clients/Late/letter.txt');
});

test('rows dragged onto a folder move there, and leave what is not filed yet', async ({ intray }) => {
  await intray.add({ 'offer.msg': OFFER, 'invoice.eml': INVOICE, 'note.txt': 'A note' });
  const before = intray.stored();
  await makeFolders(intray, 'Acme');
  await intray.view('Not filed yet').click();
  await expect(intray.view('Not filed yet')).toContainText('3');
  await intray.row('note.txt').click();
  await intray.row('Offer for March').click({ modifiers: ['ControlOrMeta'] });
  const drag = await dragRows(intray, intray.row('note.txt'), place(intray, 'Acme'));
  await expect(place(intray, 'Acme')).toHaveAttribute('data-aimed', 'true');
  await drag.drop();

  await expect(intray.notices).toContainText('Moved 2 items to Acme.');
  await expect(intray.titles).toHaveText(['Invoice from the café']);
  await expect(place(intray, 'Acme')).toHaveAccessibleName('Acme 2 items');
  expect(intray.stored()).toEqual(expect.arrayContaining(['Acme/note.txt', `Acme/${OFFER_FOLDER}/offer.pdf`]));
  await expect(intray.activity).toBeHidden();

  await intray.button('Undo').click();
  await expect(intray.rows).toHaveCount(3);
  expect(intray.stored()).toEqual(before);
});

test('a mailbox’s folders are in the tree, and list every message', async ({ intray }) => {
  test.slow();
  const messages = Array.from({ length: 210 }, (_, index) => ({ subject: `Letter ${index + 1}` }));
  const folders = [{ name: 'Inbox', messages, folders: [{ name: 'Tax', messages: [{ subject: 'Return' }] }] }];
  await intray.add({ 'old.pst': buildPst({ folders }) });
  await intray.button('Browse its messages').click();
  const count = intray.page.getByRole('region', { name: 'Results' }).getByRole('status');
  await expect(count).toHaveText('211 items');

  await place(intray, 'Inbox').dblclick();
  await expect(count).toHaveText('210 items');
  await expect(place(intray, 'Inbox')).not.toHaveAttribute('data-drop-folder');
  await intray.page.getByRole('listbox').press('End');
  await expect(intray.detail.getByRole('heading', { level: 2 })).toHaveText('Letter 1');
  await place(intray, 'Tax').click();
  await expect(intray.titles).toHaveText(['Return']);
});

test('a narrow window keeps the folders behind a button, and brings them out for a drag', async ({ intray }) => {
  await intray.add({ 'note.txt': 'A note' });
  await makeFolders(intray, 'Acme');
  const target = await centreOf(place(intray, 'Acme'));
  await intray.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setSize(800, 600));
  await expect(place(intray, 'Acme')).toBeHidden();

  const drag = await intray.drag([intray.write('offer.msg', OFFER)], { x: target.x, y: 54 });
  await expect(place(intray, 'Acme')).toHaveAttribute('data-aimed', 'true');
  await drag.drop();
  await expect(intray.summary).toHaveText('1 stored');
  await intray.button('Folders, searches and tags').click();
  await place(intray, 'Acme').click();
  await expect(intray.titles).toHaveText(['Offer for March']);
  await expect(place(intray, 'Acme')).toBeHidden();

  await intray.view('All').click();
  const rows = await dragRows(intray, intray.row('note.txt'), intray.button('Folders, searches and tags'));
  await rows.moveTo(place(intray, 'Acme'));
  await rows.drop();
  await expect(intray.notices).toContainText('to Acme.');
  expect(intray.stored()).toContain('Acme/note.txt');
});

test('a row that is dropped on the shelf moves, and the window offers Undo', async ({ intray }) => {
  await intray.add({ 'note.txt': 'A note' });
  const desktop = await intray.desktop.watch();
  await intray.row('note.txt').dragTo(intray.view('Settings'));
  await expect.poll(desktop).toHaveLength(1);
  const shelf = await Shelf.open(intray);
  await shelf.pin('Acme');
  await shelf.drop('Acme', intray.pathOf('note.txt'));
  await expect(intray.notices).toHaveText('Moved “note.txt” to Acme.Undo');
  expect(intray.stored()).toEqual(['Acme/note.txt']);
});

import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from '../support/app.ts';
import { OFFER_PDF } from '../support/document-fixtures.ts';
import { INVOICE, OFFER } from '../support/window-inputs.ts';

test('Save a copy writes an ordinary file, and never over another', async ({ intray }) => {
  await intray.add({ 'offer.msg': OFFER, 'invoice.eml': INVOICE });
  const taken = intray.write('out/offer.pdf', 'Someone else’s work');
  const out = dirname(taken);

  await intray.detail.getByTitle('offer.pdf').click();
  await expect(intray.detail.getByRole('heading', { name: 'offer.pdf' })).toBeVisible();
  await intray.desktop.pick(taken);
  await intray.button('Save a copy').click();
  await expect(intray.notices).toContainText('Saved as “offer (2).pdf”');
  expect(readFileSync(taken, 'utf8')).toBe('Someone else’s work');
  expect(readFileSync(join(out, 'offer (2).pdf'))).toEqual(OFFER_PDF);
  expect(statSync(join(out, 'offer (2).pdf')).mode & 0o200).toBeTruthy();

  await intray.view('Attachments').click();
  await expect(intray.titles).toHaveText(['amounts.csv', 'offer.pdf']);
  await intray.page.getByRole('listbox').press('ControlOrMeta+a');
  await intray.desktop.pick(out);
  await intray.button('Save copies').click();
  await expect(intray.notices).toContainText('Saved 2 files');
  expect(readdirSync(out).sort()).toEqual(['amounts.csv', 'offer (2).pdf', 'offer (3).pdf', 'offer.pdf']);
  expect((await intray.command('history')).stdout.match(/ exported /g)).toHaveLength(3);
});

test('dragging rows or an attachment hands their files to the system, and letting go early stores nothing', async ({
  intray,
}) => {
  await intray.add({ 'offer.msg': OFFER, 'note.txt': 'A note' });
  const desktop = await intray.desktop.watch();
  await intray.detail.getByTitle('offer.pdf').dragTo(intray.view('Settings'));
  await expect.poll(desktop).toEqual([['drag', intray.pathOf('offer.pdf')]]);

  await intray.page.getByRole('listbox').press('ControlOrMeta+a');
  await intray.row('note.txt').dragTo(intray.view('Settings'));
  const both = ['drag', intray.pathOf('note.txt'), intray.pathOf('offer.msg')];
  await expect.poll(async () => (await desktop()).at(-1)).toEqual(both);

  await intray.page.mouse.move(300, 400);
  await intray.drop(intray.pathOf('note.txt'));
  await expect(intray.notices).toContainText('That is in Intray already');
  await expect(intray.activity).toBeHidden();
});

test('opening a program asks first', async ({ intray }) => {
  await intray.add({ 'invoice.pdf.BAT': '@echo off' });
  const desktop = await intray.desktop.watch();
  const questions = await intray.desktop.answerQuestions('decline');
  await intray.button('Open').click();
  await expect.poll(questions).toEqual(['Open “invoice.pdf.BAT”?']);
  await intray.button('Show in folder').click();
  const path = intray.pathOf('invoice.pdf.BAT');
  await expect.poll(desktop).toEqual([['show', path]]);

  await intray.desktop.answerQuestions('proceed');
  await intray.button('Open').click();
  await expect.poll(async () => (await desktop()).at(-1)).toEqual(['open', path]);
});

test('Remove can be undone, and the trash restores', async ({ intray }) => {
  await intray.add({ 'offer.msg': OFFER });
  const filed = intray.stored();

  await intray.button('Remove').click();
  await expect(intray.notices).toContainText('Moved “Offer for March” to the trash.');
  expect(intray.stored()).toEqual([]);
  await intray.button('Undo').click();
  await expect(intray.notices).toContainText('Restored');
  expect(intray.stored()).toEqual(filed);
  expect(intray.read('offer.pdf')).toEqual(OFFER_PDF);

  await intray.menu('remove');
  await expect(intray.notices).toContainText('Moved');
  await intray.view('Trash').click();
  await intray.row('Offer for March').click();
  await intray.button('Restore').click();
  await expect(intray.page.getByText('The trash is empty')).toBeVisible();
  expect(intray.stored()).toEqual(filed);
});

test('emptying the trash asks first, and deletes for good', async ({ intray }) => {
  await intray.add({ 'offer.msg': OFFER });
  await intray.button('Remove').click();
  await expect(intray.notices).toContainText('Moved');
  await intray.view('Trash').click();
  const trashed = () => readdirSync(join(intray.library, '.intray', 'trash'));

  const questions = await intray.desktop.answerQuestions('decline');
  await intray.button('Empty trash').click();
  await expect.poll(questions).toEqual(['Empty the trash?']);
  expect(trashed()).toHaveLength(2);

  await intray.desktop.answerQuestions('proceed');
  await intray.button('Empty trash').click();
  await expect(intray.page.getByText('Drop messages and files here')).toBeVisible();
  // The rows go first, and the window shows that while the files are being deleted.
  await expect.poll(trashed).toEqual([]);
});

test('a row’s context menu offers what applies, and acts on that row', async ({ intray }) => {
  await intray.add({ 'offer.msg': OFFER, 'note.txt': 'A note' });
  const shown = await intray.app.evaluateHandle(({ Menu }) => {
    const menus: Electron.Menu[] = [];
    Menu.prototype.popup = function () {
      menus.push(this);
    };
    return menus;
  });
  await intray.row('note.txt').click({ button: 'right' });
  await expect
    .poll(() => shown.evaluate((menus) => menus.map((menu) => menu.items.map(({ id }) => id ?? '-').join(' '))))
    .toEqual(['open show-in-folder save-copy save-attachments - move rename tag note - remove']);
  await shown.evaluate(([menu]) => menu.getMenuItemById('remove').click());
  await expect(intray.titles).toHaveText(['Offer for March']);
});

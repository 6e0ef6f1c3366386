import { mkdirSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '../support/app.ts';
import { buildEml } from '../support/eml-fixture.ts';
import { answer, chooseFromMenu, isOnDisk, makeFolders, place } from '../support/filing-window.ts';
import { whilePaused } from '../support/slow-engine.ts';
import { INVOICE, OFFER } from '../support/window-inputs.ts';

const [OFFER_TITLE, INVOICE_TITLE] = ['Offer for March', 'Invoice from the café'];

test.beforeEach(({ intray }) => intray.add({ 'offer.msg': OFFER, 'invoice.eml': INVOICE }));

test('Move to… creates a folder, suggests it for that sender, and needs only the keyboard', async ({ intray }) => {
  const { keyboard } = intray.page;
  const choices = intray.dialog.getByRole('option');
  const heading = intray.detail.getByRole('heading', { level: 2 });
  await makeFolders(intray, 'Accounts', 'Café');
  await intray.add({ 'more.eml': buildEml({ subject: 'Desks', from: 'Sales <sales@example.com>' }) });
  await keyboard.press('ControlOrMeta+6');
  await expect(intray.page.getByRole('heading', { name: 'Not filed yet' })).toBeVisible();
  await keyboard.press('ControlOrMeta+f');
  await keyboard.press('ArrowDown');
  await expect(heading).toHaveText('Desks');

  await keyboard.press('ControlOrMeta+Shift+v');
  await keyboard.type('Suppliers/Chairs');
  await expect(choices).toHaveText(['Suppliers/Chairs New folder']);
  await keyboard.press('Enter');
  await expect(heading).toHaveText(INVOICE_TITLE);

  await keyboard.press('ControlOrMeta+Shift+v');
  await keyboard.type('cafe');
  await expect(choices.first()).toContainText('Café');
  await keyboard.press('ArrowRight');
  await expect(intray.dialog.getByRole('combobox')).toHaveValue('Café/');
  await answer(intray, '2024');
  await expect(heading).toHaveText(OFFER_TITLE);

  await keyboard.press('ControlOrMeta+Shift+v');
  await expect(choices.first()).toHaveText('Chairs SuppliersSame sender');
  await keyboard.press('Enter');
  await expect(intray.page.getByText('Everything is filed')).toBeVisible();
  expect(intray.stored()).toEqual([
    'Café/2024/2024-06-10 Invoice from the café/amounts.csv',
    'Café/2024/2024-06-10 Invoice from the café/invoice.eml',
    'Suppliers/Chairs/2025-03-02 Offer for March/offer.msg',
    'Suppliers/Chairs/2025-03-02 Offer for March/offer.pdf',
    'Suppliers/Chairs/2026-03-02 Desks/more.eml',
  ]);
});

/** Opens Move to… and presses keys while the engine cannot answer. */
async function pressEarly(intray, ...keys: string[]) {
  await intray.button('Move to…').focus();
  await whilePaused(Number(await intray.enginePid()), async () => {
    await intray.page.keyboard.press('Enter');
    await expect(intray.dialog.getByRole('listbox')).toHaveAttribute('aria-busy', 'true');
    for (const key of keys) await intray.page.keyboard.press(key);
  });
}

test('keys pressed before the folders have loaded count up to Enter, unless → had no folder', async ({ intray }) => {
  await makeFolders(intray, 'Acme', 'Acorn');
  await pressEarly(intray, 'a', 'c', 'ArrowDown', 'Enter');
  await expect(intray.button('Filed in Acorn')).toBeVisible();

  await pressEarly(intray, 'a', 'c', 'm', 'Enter', 'ArrowDown', 'x');
  await expect(intray.button('Filed in Acme')).toBeVisible();

  await pressEarly(intray, 'a', 'c', 'o', 'ArrowRight', 'q', 'Enter');
  await expect(intray.dialog.getByRole('option')).toHaveText(['acoq New folder']);
  await intray.dialog.getByRole('combobox').clear();
  await answer(intray, 'Acorn/q');
  await expect(intray.button('Filed in Acorn › q')).toBeVisible();
});

test('an early Enter takes the suggestion, and an early arrow leads past it', async ({ intray }) => {
  await makeFolders(intray, 'Acme', 'Zenith');
  await intray.row(INVOICE_TITLE).click();
  await intray.button('Move to…').click();
  await answer(intray, 'Zenith');
  await intray.row(OFFER_TITLE).click();
  await expect(intray.detail).toContainText('Not filed yet');

  await pressEarly(intray, 'ArrowDown', 'Enter');
  await expect(intray.button('Filed in Acme')).toBeVisible();
  await pressEarly(intray, 'Enter');
  await expect(intray.button('Filed in Zenith')).toBeVisible();
});

test('the details say where an item is filed, also for its attachment, and it can be unfiled', async ({ intray }) => {
  const before = intray.stored();
  await expect(intray.detail).toContainText('Not filed yet');
  await intray.button('Move to…').click();
  await answer(intray, 'Clients/Acme');
  await intray.detail.getByTitle('offer.pdf').click();
  await expect(intray.detail.getByRole('heading', { name: 'offer.pdf' })).toBeVisible();
  await expect(intray.button('Move to…')).toBeHidden();
  await intray.button('Filed in Clients › Acme').click();
  await expect(place(intray, 'Acme')).toHaveAttribute('aria-selected', 'true');
  await expect(intray.titles).toHaveText([OFFER_TITLE]);

  await chooseFromMenu(intray, intray.row(OFFER_TITLE), 'move');
  await intray.dialog.getByRole('option', { name: 'Not filed yet' }).dblclick();
  await expect(intray.page.getByText('Nothing in this folder')).toBeVisible();
  expect(intray.stored()).toEqual(before);
});

test('F2 renames one item or many, and Ctrl+Z undoes each kind of change in turn', async ({ intray }) => {
  const { keyboard } = intray.page;
  const before = intray.stored();
  await intray.view('Attachments').click();
  await intray.row('offer.pdf').click();
  await keyboard.press('F2');
  await expect(intray.dialog.getByRole('textbox')).toHaveValue('offer');
  await answer(intray, 'Chairs 2025');
  await expect(intray.detail.getByRole('heading', { level: 2 })).toHaveText('Chairs 2025.pdf');
  expect(intray.pathOf('Chairs 2025.pdf')).toBeTruthy();

  await keyboard.press('ControlOrMeta+a');
  await expect(intray.detail).toContainText('2 items selected');
  await keyboard.press('F2');
  const renamed = ['2024-06-10 Accounts amounts.csv', '2025-03-02 Sales Chairs 2025.pdf'];
  await expect(intray.dialog.getByRole('listitem')).toContainText(renamed);
  await keyboard.type('{colour}');
  await keyboard.press('Enter');
  await expect(intray.dialog.getByRole('alert')).toContainText('{colour} is not something that a pattern can fill in');
  await intray.dialog.getByRole('textbox').clear();
  await answer(intray, '{date} {sender} {name}');
  await expect(intray.titles).toHaveText(renamed);
  await keyboard.press('Delete');
  await expect(intray.notices).toContainText('to the trash');

  for (const titles of [renamed, ['amounts.csv', 'Chairs 2025.pdf'], ['amounts.csv', 'offer.pdf']]) {
    await keyboard.press('ControlOrMeta+z');
    await expect(intray.titles).toHaveText(titles);
  }
  expect(intray.stored()).toEqual(before);
});

test('tags are set on one item or many, show everywhere and are undone', async ({ intray }) => {
  const { keyboard } = intray.page;
  const tagsOf = (title: string) => intray.row(title).locator('.tag');
  await intray.row(OFFER_TITLE).click();
  await keyboard.press('ControlOrMeta+t');
  await answer(intray, 'urgent, <b>Q1</b>');
  await expect(intray.detail.locator('.tag')).toHaveText(['<b>Q1</b>', 'urgent']);

  await keyboard.press('ControlOrMeta+a');
  await expect(intray.detail).toContainText('2 items selected');
  await intray.button('Tags…').click();
  const urgent = intray.dialog.getByRole('checkbox', { name: 'urgent' });
  await expect(urgent).toBeChecked({ indeterminate: true });
  await urgent.check();
  await intray.button('Save').click();
  await expect(tagsOf(INVOICE_TITLE)).toHaveText(['urgent']);
  await expect(tagsOf(OFFER_TITLE)).toHaveText(['<b>Q1</b>', 'urgent']);

  await intray.button('Tags…').click();
  await urgent.uncheck();
  await intray.button('Save').click();
  await expect(tagsOf(OFFER_TITLE)).toHaveText(['<b>Q1</b>']);
  await intray.button('Undo').click();
  await expect(place(intray, 'urgent')).toHaveAccessibleName('urgent 2 items');
  await place(intray, '<b>Q1</b>').click();
  await expect(intray.titles).toHaveText([OFFER_TITLE]);
});

test('a note is kept, found, set on many and undone', async ({ intray }) => {
  const { keyboard } = intray.page;
  const note = intray.detail.getByRole('note');
  await intray.row(OFFER_TITLE).click();
  await intray.button('Note…').click();
  await intray.dialog.getByRole('textbox').fill('Ask about\nzebrawood');
  await keyboard.press('ControlOrMeta+Enter');
  await expect(note).toHaveText('Ask about\nzebrawood');
  await intray.search('zebrawood');
  await expect(intray.titles).toHaveText([OFFER_TITLE]);

  await intray.search('');
  await intray.page.getByRole('listbox').press('ControlOrMeta+a');
  await expect(intray.detail).toContainText('2 items selected');
  await keyboard.press('ControlOrMeta+n');
  await expect(intray.dialog).toContainText('different notes');
  await keyboard.type('Paid');
  await intray.button('Save').click();
  await expect(intray.rows.getByRole('img', { name: 'Has a note' })).toHaveCount(2);
  await intray.button('Undo').click();
  await expect(intray.rows.getByRole('img', { name: 'Has a note' })).toHaveCount(1);
  await intray.row(OFFER_TITLE).click();
  await expect(note).toContainText('zebrawood');
});

test('a search is saved with its filters, outlasts a restart, and is renamed and removed', async ({ intray }) => {
  await intray.search('from:sales');
  await intray.page.getByRole('combobox', { name: 'Type' }).selectOption({ label: 'PDF' });
  await intray.button('Save this search').click();
  await answer(intray, 'Offers');
  await expect(place(intray, 'Offers')).toHaveAttribute('aria-selected', 'true');
  await intray.view('All').click();
  await expect(intray.titles).toHaveText([INVOICE_TITLE, OFFER_TITLE]);

  await intray.quit();
  await intray.launch();
  await place(intray, 'Offers').click();
  await expect(intray.titles).toHaveText(['offer.pdf']);
  await expect(intray.page.getByRole('searchbox')).toHaveValue('from:sales');

  await chooseFromMenu(intray, place(intray, 'Offers'), 'rename-search');
  await answer(intray, 'Quotes');
  await expect(intray.page.getByRole('heading', { name: 'Quotes' })).toBeVisible();
  await place(intray, 'Quotes').press('Delete');
  await expect(place(intray, 'Quotes')).toBeHidden();
  await intray.button('Undo').click();
  await expect(place(intray, 'Quotes')).toBeVisible();
});

test('an undo that fails says why, and can be tried again', async ({ intray }) => {
  await makeFolders(intray, 'Birch');
  await chooseFromMenu(intray, place(intray, 'Birch'), 'rename-folder');
  await answer(intray, 'Cedar');
  mkdirSync(join(intray.library, 'Birch'));
  await intray.button('Undo').click();
  await expect(intray.notices).toContainText('There is already a folder Birch');
  rmdirSync(join(intray.library, 'Birch'));
  await intray.button('Try again').click();
  await expect(intray.notices).toHaveText('Renamed it back to Birch.');
  expect([isOnDisk(intray, 'Birch'), isOnDisk(intray, 'Cedar')]).toEqual([true, false]);
});

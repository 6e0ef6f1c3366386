import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expectAccessible } from '../support/accessible.ts';
import { expect, type Intray, test } from '../support/app.ts';
import { buildPdf } from '../support/document-fixtures.ts';
import { billMail, supplierMail } from '../support/supplier-mail.ts';

const range = (first: number, count: number) => Array.from({ length: count }, (_, index) => first + index);
const invoicePdf = (number: number) => buildPdf(`Invoice ${number}`);
const invoiceName = (number: number) =>
  `2026-03-${String(1 + (number % 28)).padStart(2, '0')} Supplier ${number} scan.pdf`;

function newFolder(intray: Intray, name: string) {
  mkdirSync(join(intray.folder, name));
  return { path: join(intray.folder, name), files: () => readdirSync(join(intray.folder, name)).sort() };
}

test("30 suppliers' invoices reach one folder in four actions, and the next ones in one", async ({ intray }) => {
  test.slow();
  const out = newFolder(intray, 'Invoices');
  await intray.desktop.pick(out.path);
  const drop = (numbers: number[]) =>
    intray.drop(
      ...numbers.map((n) =>
        intray.write(`${n}.eml`, supplierMail(n, { name: 'scan.pdf', bytes: invoicePdf(n) }, 'Invoice')),
      ),
    );

  await drop(range(1, 30));
  await intray.search('invoice type:pdf');
  await expect(intray.page.getByText('30 results')).toBeVisible({ timeout: 60_000 });
  await intray.button('Save attachments…').click();
  await expect(intray.dialog.getByText(invoiceName(1))).toBeVisible();
  await intray.button('Save and keep as a rule…').click();

  await expect(intray.notices).toContainText(`Saved 30 files in ${out.path}. The rule “Save in Invoices”`);
  expect(out.files()).toEqual(range(1, 30).map(invoiceName).sort());
  expect(readFileSync(join(out.path, invoiceName(7)))).toEqual(invoicePdf(7));

  await drop(range(31, 30));
  await expect.poll(out.files, { timeout: 60_000 }).toEqual(range(1, 60).map(invoiceName).sort());
  await expect(intray.notices).toContainText('The rules copied out');
});

test('the dialog previews names, skips logos and twins, and remembers the last choice', async ({ intray }) => {
  const out = newFolder(intray, 'Bills');
  const { dialog } = intray;
  await intray.add(Object.fromEntries(range(1, 3).map((n) => [`${n}.eml`, billMail(n)])));
  await intray.rows.first().click();
  await intray.page.keyboard.press('ControlOrMeta+A');
  await intray.menu('save-attachments');
  await expect(dialog.getByLabel('3 selected items')).toBeChecked();
  await expect(dialog.getByRole('status')).toHaveText(
    '4 files to save, skipping 3 signature images and 2 identical files',
  );
  await expect(intray.button('Save and keep as a rule…')).toBeDisabled();
  await expectAccessible(intray);

  const name = dialog.getByRole('textbox', { name: 'Name' });
  await name.fill('{client}');
  await expect(dialog).toContainText('{client} is not something that a pattern can fill in');
  await expect(intray.button('Save…')).toBeDisabled();
  await name.fill('{domain}');
  await intray.button('Insert {year}').click();
  await dialog.getByLabel('Spreadsheets').check();
  const names = range(1, 3).map((n) => `s${n}.example.com 2026.csv`);
  await expect(dialog.getByRole('listitem')).toHaveText(names.map((text) => `${text}bill.csv`));

  await intray.desktop.pick(intray.library);
  await intray.button('Choose folder…').click();
  await expect(dialog.getByRole('alert')).toContainText('is inside the library');
  await intray.desktop.pick(out.path);
  await name.press('Enter');
  await expect(intray.notices).toContainText('Saved 3 files');
  expect(out.files()).toEqual(names);

  await intray.quit();
  await intray.launch();
  await intray.menu('save-attachments');
  await expect(intray.dialog.getByRole('textbox', { name: 'Name' })).toHaveValue('{domain} {year}');
  await expect(intray.dialog.getByLabel('Spreadsheets')).toBeChecked();
  await intray.button('Save').click();
  await expect(intray.notices).toContainText(`Saved 0 files in ${out.path}; skipped 3 that were there already.`);
});

test('Settings adds a rule, shows its matches, applies it, reports a folder that is away, and removes it', async ({
  intray,
}) => {
  const out = newFolder(intray, 'Accounts');
  const { dialog } = intray;
  await intray.add({ '1.eml': billMail(1), '2.eml': billMail(2) });
  await intray.menu('settings');
  await dialog.getByRole('tab', { name: 'Rules' }).click();
  await intray.button('New rule…').click();
  await dialog.getByLabel('Rule name').fill('Bills');
  await dialog.getByLabel('When it matches').fill('invoice');
  await dialog.getByLabel('Move it to').fill('../{sender}');
  await intray.button('Add rule').click();
  await expect(dialog.getByRole('alert')).toContainText('is not a folder within the library');

  await dialog.getByLabel('Move it to').fill('Suppliers/{sender}');
  await dialog.getByLabel('Tag it').fill('Due, Accounts');
  await intray.desktop.pick(out.path);
  await intray.button('Choose folder…').click();
  await dialog.getByLabel('Name each copy').fill('{sender}');
  const matches = dialog.getByRole('region', { name: 'Matches' });
  await expect(matches).toContainText('Matches 2 stored items');
  await expect(matches.getByRole('listitem').first()).toContainText(
    'Copy as Supplier 2.csvMove to Suppliers/Supplier 2',
  );
  await expectAccessible(intray);
  await intray.button('Add rule').click();

  const rule = dialog.getByRole('article', { name: 'Bills' });
  await intray.button('Show matches').click();
  await expect(matches).toContainText('Matches 2 stored items');
  expect(out.files()).toEqual([]);
  await intray.button('Apply to stored items').click();
  await expect(intray.notices).toContainText('The rules filed 2 items, added 4 tags and copied out 2 files.');
  expect(intray.pathOf('2.eml')).toContain(join('Suppliers', 'Supplier 2'));

  rmSync(out.path, { recursive: true });
  await intray.command('add', '--no-text', intray.write('3.eml', billMail(3)));
  await expect(intray.notices).toContainText(`The rule Bills could not copy 1 file to ${out.path}`);
  await expect(rule).toContainText('1 file could not be copied yet');
  await expectAccessible(intray);
  mkdirSync(out.path);
  await expect.poll(out.files, { timeout: 60_000 }).toEqual(['Supplier 3.csv']);
  await expect(rule).not.toContainText('could not be copied');

  await intray.button('Edit…').click();
  await expect(dialog.getByLabel('Tag it')).toHaveValue('Due, Accounts');
  await dialog.getByLabel('When it matches').fill('bill');
  await intray.button('Save rule').click();
  await expect(rule).toContainText('Matches “bill”');
  await expect(rule).toContainText(`Copies attachments to ${out.path}`);
  await expect(intray.button('Edit…')).toBeFocused();

  await intray.command('rule', 'add', 'Rest', '--query', 'order', '--to', 'Other');
  await rule.getByRole('button', { name: 'Move down' }).press('Enter');
  await expect(dialog.getByRole('article')).toHaveText([/^Rest/, /^Bills/]);
  await expect(rule.getByRole('button', { name: 'Move down' })).toBeFocused();
  await expectAccessible(intray);

  await rule.getByRole('button', { name: 'Remove…' }).click();
  await intray.button('Remove rule').click();
  await expect(rule).toBeHidden();
  expect((await intray.command('rule', 'list')).stdout).toMatch(/^Rest .*\n$/);
});

import axe from 'axe-core';
import { expect, test } from '../support/app.ts';
import { build7z, buildZip } from '../support/packed-fixtures.ts';

test('an archive shows its members, and a locked or closed one says why and opens', async ({ intray }) => {
  const { page, detail, dialog } = intray;
  const member = (name: string) => detail.getByRole('treeitem', { name });
  await intray.add({ 'drawings.zip': buildZip({ 'plans/floor 2.txt': 'The east wing', 'Read me.txt': 'Hello' }) });
  await expect(detail.getByRole('treeitem')).toHaveText(['plans', 'floor 2.txt', 'Read me.txt']);
  await page.evaluate(axe.source);
  expect((await page.evaluate(() => window.axe.run('.detail', { preload: false }))).violations).toEqual([]);
  await member('plans').focus();
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await expect(detail.getByText('The east wing')).toBeVisible();
  await intray.button('In drawings.zip').click();
  await member('plans').click();
  await expect(member('floor 2.txt')).toBeHidden();

  await intray.add({ 'pay.7z': await build7z({ 'March.txt': 'Salaries' }, '-mhe', '-psecret') });
  await intray.row('pay.7z').click();
  await expect(detail.getByRole('note')).toContainText('locked');
  await intray.button('Unlock…').click();
  await dialog.getByLabel('Password', { exact: true }).fill('secret');
  await dialog.getByRole('button', { name: 'Unlock', exact: true }).click();
  await expect(member('March.txt')).toBeVisible();
  await intray.clearResults('1 stored');

  await intray.menu('settings');
  await dialog.getByLabel('Unpack ZIP, 7z, RAR and tar files').click();
  await expect(dialog.getByLabel('Unpack ZIP, 7z, RAR and tar files')).not.toBeChecked();
  await page.keyboard.press('Escape');
  await intray.add({ 'later.zip': buildZip({ 'later.txt': 'Later' }) });
  await intray.row('later.zip').click();
  await expect(detail.getByText('This archive is closed')).toBeVisible();
  await intray.button('Unpack').click();
  await expect(member('later.txt')).toBeVisible();
});

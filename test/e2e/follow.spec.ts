import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '../support/app.ts';
import { INVOICE, OFFER } from '../support/window-inputs.ts';

const folder = (intray, name) => intray.page.getByRole('treeitem', { name });

test('a folder that is renamed on disk is followed, with its mail’s id and tags', async ({ intray }) => {
  const offer = intray.write('offer.msg', OFFER);
  const { id } = JSON.parse((await intray.command('add', offer, '--to', 'Acme', '--tag', 'urgent', '--json')).stdout);
  await folder(intray, 'Acme 1 item').click();
  await expect(intray.titles).toHaveText(['Offer for March']);

  renameSync(join(intray.library, 'Acme'), join(intray.library, 'Acme Ltd'));
  await expect(folder(intray, 'Acme Ltd 1 item')).toBeVisible();
  await expect(folder(intray, 'Acme 1 item')).toHaveCount(0);
  await expect(intray.page.getByRole('heading', { name: 'Acme Ltd' })).toBeVisible();
  await intray.row('Offer for March').click();
  await expect(intray.detail).toContainText('urgent');
  await expect(intray.button('Open')).toBeEnabled();
  expect(JSON.parse((await intray.command('list', '--json')).stdout)).toMatchObject({
    id,
    path: 'Acme Ltd/2025-03-02 Offer for March/offer.msg',
  });
  expect((await intray.command('verify', '--json')).stdout).toBe('');
});

test('a folder that is made on disk shows, and a message saved in it is taken in with its attachment', async ({
  intray,
}) => {
  await intray.add({ 'offer.msg': OFFER });
  mkdirSync(join(intray.library, 'Birch'));
  await folder(intray, 'Birch').click();

  writeFileSync(join(intray.library, 'Birch', 'invoice.eml'), INVOICE);
  await expect(intray.titles).toHaveText(['Invoice from the café']);
  expect(intray.stored().filter((path) => path.startsWith('Birch'))).toEqual([
    'Birch/amounts.csv',
    'Birch/invoice.eml',
  ]);
});

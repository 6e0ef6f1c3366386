import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { generateIdentity, identityToRecipient } from 'age-encryption';
import { expect, type Intray, test } from '../support/app.ts';
import { OFFER_PDF } from '../support/document-fixtures.ts';
import { filesUnder } from '../support/files.ts';
import { startReceiver, WEBHOOK_SECRET } from '../support/receiver.ts';
import { INVOICE, OFFER } from '../support/window-inputs.ts';

async function exportTo(intray: Intray, name: string, choices: string[], recipient?: string) {
  const destination = join(intray.folder, name);
  await intray.desktop.pick(destination);
  await intray.menu('export');
  await intray.dialog.getByText('More options').click();
  for (const choice of choices) await intray.dialog.getByLabel(choice, { exact: choice === 'Folder' }).check();
  if (recipient) await intray.dialog.getByLabel('age public key').fill(recipient);
  await intray.dialog.getByRole('button', { name: 'Export…' }).click();
  // The whole path: an earlier export to "all.zip" also says "to all.".
  await expect(intray.activity.getByText(new RegExp(`to ${destination.replace(/\W/g, '\\$&')}\\.$`))).toBeVisible();
  return destination;
}

function damage(path: string, bytes: Buffer | string) {
  chmodSync(path, 0o644);
  writeFileSync(path, bytes);
}

async function openSettings(intray: Intray, page: string) {
  await intray.menu('settings');
  await intray.page.getByRole('tab', { name: page }).click();
}

test('a search and a selection export just their items, with attachments, and nothing is overwritten', async ({
  intray,
}) => {
  await intray.add({ 'offer.msg': OFFER, 'invoice.eml': INVOICE });
  const mailIn = (folder: string) =>
    filesUnder(folder)
      .map((path) => basename(path))
      .filter((name) => /offer|invoice|amounts/.test(name))
      .sort();

  await intray.row('Offer for March').click();
  const bag = await exportTo(intray, 'bag', ['1 selected item', 'BagIt bag']);
  expect(mailIn(join(bag, 'data'))).toEqual(['offer.msg', 'offer.pdf']);

  await intray.search('thirty');
  const folder = await exportTo(intray, 'found', ['Everything in the list', 'Folder']);
  expect(mailIn(folder)).toEqual(['amounts.csv', 'invoice.eml']);

  await intray.menu('export');
  await intray.dialog.getByRole('button', { name: 'Export…' }).click();
  await expect(intray.summary).toHaveText('1 failed, 2 done');
  expect(mailIn(folder)).toEqual(['amounts.csv', 'invoice.eml']);
});

test('an encrypted export imports into another library, which asks for the identity; a folder adds nothing more', async ({
  intray,
}) => {
  await intray.add({ 'offer.msg': OFFER, 'invoice.eml': INVOICE });
  const identity = await generateIdentity();
  const archive = await exportTo(intray, 'all.zip.age', ['The whole library'], await identityToRecipient(identity));
  const folder = await exportTo(intray, 'all', ['The whole library', 'Folder']);
  expect(readFileSync(archive, 'latin1')).toMatch(/^age-encryption/);
  const filed = intray.stored();
  await intray.quit();

  rmSync(intray.library, { recursive: true, force: true });
  await intray.launch();
  await intray.desktop.pickInTurn([archive], [intray.write('identity.txt', identity)], [folder]);
  await openSettings(intray, 'Backup');
  await intray.button('From a ZIP…').click();
  await expect(intray.notices).toContainText('all.zip.age: Imported');
  expect(intray.stored()).toEqual(filed);
  await intray.search('ergonomic');
  await expect(intray.titles).toHaveText(['offer.pdf']);

  await intray.menu('import-folder');
  await expect(intray.summary).toHaveText('2 stored, 2 duplicates');
  expect(intray.stored()).toEqual(filed);
});

test('Verify names changed, missing and stray files', async ({ intray }) => {
  await intray.add({ 'offer.msg': OFFER, 'invoice.eml': INVOICE });
  await intray.menu('verify');
  await expect(intray.dialog).toContainText(/The library is whole.*4 files/);
  await intray.button('Done').click();

  damage(intray.pathOf('offer.pdf'), Buffer.alloc(OFFER_PDF.length));
  rmSync(intray.pathOf('amounts.csv'), { force: true });
  writeFileSync(join(dirname(intray.pathOf('offer.msg')), 'notes.tmp'), 'Left here by another program');
  await intray.menu('verify');
  await expect(intray.dialog.getByRole('heading')).toHaveText('3 problems found');
  const finding = (hasText: RegExp) => intray.dialog.getByRole('listitem').filter({ hasText });
  await expect(finding(/^Changed.*offer.pdf/)).toBeVisible();
  await expect(finding(/^Stray.*notes.tmp/)).toBeVisible();
  await finding(/^Missing.*amounts.csv/)
    .getByRole('button')
    .click();
  await expect(intray.detail).toContainText('The file is missing');
});

test('a damaged catalogue is explained, and Rebuild brings the items back', async ({ intray }) => {
  await intray.add({ 'offer.msg': OFFER });
  await intray.quit();
  const [catalogue] = filesUnder(join(intray.library, '.intray')).filter((path) => /catalogue\.\w+$/.test(path));
  damage(catalogue, 'Not a database. '.repeat(1000));

  await intray.launch();
  await expect(intray.page.getByRole('main')).toContainText('Its catalogue is damaged or missing');
  await intray.button('Rebuild').click();
  await expect(intray.activity).toContainText('Made a new catalogue; added 2 files to it.');
  await intray.row('Offer for March').click();
  await expect(intray.detail.getByTitle('offer.pdf')).toBeVisible();
});

test('a watched folder is stored from, also after a restart, and the library cannot be watched', async ({ intray }) => {
  const scans = join(intray.folder, 'desk', 'scans');
  mkdirSync(scans, { recursive: true });
  await intray.desktop.pickInTurn([intray.library], [scans]);
  await openSettings(intray, 'Watched folders');
  await intray.button('Watch a folder…').click();
  await expect(intray.notices).toContainText('cannot be watched');
  await intray.button('Watch a folder…').click();
  await expect(intray.dialog.locator('.setting-text')).toHaveText([scans]);
  await intray.button('Close').click();

  const source = intray.write('scans/offer.msg', OFFER);
  await expect(intray.titles).toHaveText(['Offer for March'], { timeout: 60_000 });
  expect(existsSync(source)).toBe(true);
  await intray.quit();

  intray.write('scans/invoice.eml', INVOICE);
  await intray.launch();
  await expect(intray.titles).toHaveText(['Invoice from the café', 'Offer for March'], { timeout: 60_000 });

  await openSettings(intray, 'Watched folders');
  await intray.button('Stop watching').click();
  await expect(intray.dialog.locator('.setting-text')).toHaveCount(0);
});

test('webhooks are delivered in the background, and Settings shows each attempt', async ({ intray }) => {
  const receiver = await startReceiver(() => [503, { 'Retry-After': '3600' }]);
  try {
    await intray.command('webhook', 'add', receiver.url, '--secret-file', intray.write('secret', WEBHOOK_SECRET));
    await intray.add({ 'offer.msg': OFFER });
    await openSettings(intray, 'Webhooks');
    const attempts = intray.dialog.getByRole('listitem');
    await expect(attempts).toHaveText([/^Will retry.*503/]);

    receiver.answer = () => [410];
    await intray.button('Send now').click();
    await expect(intray.dialog).toContainText('Switched off');

    receiver.answer = () => [204];
    await intray.button('Switch on').click();
    await expect(attempts).toHaveText([/^Delivered/, /^Failed.*410/, /^Will retry/]);
    expect(JSON.parse(receiver.requests.at(-1).body).data.item.subject).toBe('Offer for March');
  } finally {
    receiver.close();
  }
});

import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type Intray, test } from '../support/app.ts';
import { INVOICE, OFFER } from '../support/window-inputs.ts';

async function openBackupPage(intray: Intray) {
  await intray.menu('settings');
  await intray.page.getByRole('tab', { name: 'Backup' }).click();
  return intray.dialog.getByRole('region', { name: 'Nightly backup' });
}

test('nightly backups are set up, catch up after the computer was off, and report a failure', async ({ intray }) => {
  await intray.add({ 'offer.msg': OFFER });
  const folder = join(intray.folder, 'backups');
  mkdirSync(folder);
  await intray.desktop.pick(folder);
  let nightly = await openBackupPage(intray);
  await intray.button('Choose a folder…').click();
  await expect(nightly.getByRole('status')).toHaveText(/^Last good backup: .*2 items/);
  await nightly.getByLabel('Older backups').selectOption('Keep them all');
  await expect(nightly.getByLabel('Older backups')).toHaveValue('');
  await intray.quit();

  const path = join(intray.profile, 'settings.json');
  const settings = JSON.parse(readFileSync(path, 'utf8'));
  settings.backups[0].at = '2020-03-02T02:00:00.000Z';
  writeFileSync(path, JSON.stringify(settings));
  renameSync(folder, `${folder}-away`);
  await intray.launch();
  await expect(intray.notices).toContainText(/The backup failed.*There is no folder/);
  nightly = await openBackupPage(intray);
  await expect(nightly.getByRole('status')).toHaveText(/^Last good backup: Mar 2, 2020.*The backup failed/);

  renameSync(`${folder}-away`, folder);
  await intray.button('Back up now').click();
  await expect(nightly.getByRole('status')).not.toContainText(/Mar 2, 2020|failed/);
  expect(readdirSync(folder)).toHaveLength(2);

  await intray.desktop.pick(join(folder, readdirSync(folder)[1]));
  await intray.button('An archive…').click();
  await expect(intray.dialog).toContainText(/The archive is whole.*2 files/);
});

test('an export names the damaged files, and writes the rest if that is wanted', async ({ intray }) => {
  await intray.add({ 'offer.msg': OFFER, 'invoice.eml': INVOICE });
  for (const name of ['offer.pdf', 'amounts.csv']) rmSync(intray.pathOf(name), { force: true });
  const folder = join(intray.folder, 'rest');
  async function exportAnswering(answer: 'proceed' | 'decline') {
    await intray.desktop.pick(folder);
    const asked = await intray.desktop.answerQuestions(answer);
    await intray.menu('export');
    await expect(intray.dialog.getByLabel('BagIt')).toBeHidden();
    await expect(intray.dialog.getByLabel('age public key')).toBeHidden();
    for (const name of ['The whole library', 'Folder']) await intray.dialog.getByRole('radio', { name }).check();
    await intray.dialog.getByRole('button', { name: 'Export…' }).click();
    await expect.poll(asked).toEqual(['Export without 2 damaged files?']);
  }

  await exportAnswering('decline');
  await expect(intray.activity).toContainText('Nothing was exported');
  await exportAnswering('proceed');
  await expect(intray.activity).toContainText(`Exported 2 items to ${folder}, without 2 damaged files.`);
  expect(readFileSync(join(folder, 'gaps.csv'), 'utf8')).toMatch(/offer\.pdf,missing/);
});

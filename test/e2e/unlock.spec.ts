import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type Intray, test } from '../support/app.ts';
import { ivFirstBlob } from '../support/blob-fixture.ts';
import { OFFER_PDF } from '../support/document-fixtures.ts';
import { attachmentPart, buildEml, multipart } from '../support/eml-fixture.ts';
import { filesUnder } from '../support/files.ts';
import { protectPdf } from '../support/protected-pdf.ts';
import { encryptedEml, Recipient } from '../support/smime-fixture.ts';
import { OFFER, withPassword } from '../support/window-inputs.ts';

const PASSWORD = 'correct horse staple';
const KEY = Buffer.alloc(32, 0xc5);

async function enterPassword({ dialog }: Intray, password: string) {
  await dialog.getByLabel('Password', { exact: true }).fill(password);
  await dialog.getByRole('button', { name: 'Unlock', exact: true }).click();
}

async function launchWithKeyStore(intray: Intray) {
  await intray.launch({ args: ['--password-store=basic', '--use-mock-keychain'] });
  // A test machine has no keyring, so Chromium's built-in cipher passes for one.
  await intray.app.evaluate(({ safeStorage }) => {
    if (process.platform !== 'linux') return;
    safeStorage.setUsePlainTextEncryption(true);
    safeStorage.getSelectedStorageBackend = () => 'gnome_libsecret';
    // Only the synchronous calls can be told to accept that cipher.
    safeStorage.encryptStringAsync = undefined;
  });
}

test('a wrong password can be corrected, and the right one opens every waiting blob that it fits', async ({
  intray,
}) => {
  const blob = withPassword(OFFER, PASSWORD);
  const attachments = [{ name: 'pay.txt.enc', bytes: withPassword('The payroll for March, in full.', PASSWORD) }];
  await intray.add({
    'mail.msg.enc': blob,
    'cover.eml': buildEml({ attachments }),
    'other.pdf.enc': ivFirstBlob(OFFER_PDF, KEY),
    'payslip.pdf': await protectPdf(OFFER_PDF, PASSWORD),
  });
  await intray.button('Unlock…').click();
  await expect(intray.dialog.getByLabel('Password', { exact: true })).toBeFocused();

  await enterPassword(intray, 'wrong');
  await expect(intray.dialog.getByRole('alert')).toContainText(/mail\.msg\.enc .* under More options/);
  await intray.dialog.getByLabel('Also try it on 3 other locked files').check();
  await enterPassword(intray, PASSWORD);

  await expect(intray.notices).toContainText('Unlocked 3 files. 1 did not open.');
  await expect(intray.detail.getByTitle('offer.pdf')).toBeVisible();
  expect(intray.read('offer.pdf')).toEqual(OFFER_PDF);
  expect(intray.read('pay.txt').toString()).toBe('The payroll for March, in full.');
  expect(intray.read('mail.msg.enc')).toEqual(blob);
  await intray.search('payslip ergonomic');
  await intray.row('payslip').click();
  await expect(intray.detail.getByText('Forty ergonomic chairs')).toBeVisible();
});

test('a pasted key and a key file both unlock, and a result without proof is explained', async ({ intray }) => {
  const noise = ivFirstBlob(OFFER_PDF, Buffer.alloc(32, 1)).subarray(16);
  await intray.add({ 'report.pdf.enc': ivFirstBlob(OFFER_PDF, KEY), 'noise.enc': ivFirstBlob(noise, KEY) });
  const { dialog } = intray;

  await intray.button('Unlock…').click();
  await dialog.getByLabel('A key', { exact: true }).check();
  await dialog.getByRole('textbox', { name: /^Key/ }).fill(KEY.toString('hex'));
  await intray.button('Unlock').click();
  await expect(intray.detail.getByText('Forty ergonomic chairs')).toBeVisible();
  expect(intray.read('report.pdf')).toEqual(OFFER_PDF);

  await intray.row('noise.enc').click();
  await intray.button('Unlock…').click();
  await dialog.getByLabel('A key file').check();
  await dialog.getByLabel('Key file', { exact: true }).setInputFiles(intray.write('secret.key', KEY));
  await intray.button('Unlock').click();
  await expect(intray.detail.getByRole('note')).toContainText('nothing proves that the key was right');
  expect(intray.read('noise')).toEqual(noise);
});

test('an unusual derivation can be named', async ({ intray }) => {
  await intray.add({ 'report.pdf.enc': withPassword(OFFER_PDF, PASSWORD, 4321) });
  await intray.button('Unlock…').click();
  await intray.dialog.getByText('More options').click();
  await intray.dialog.getByLabel('Iterations').fill('4321');
  await enterPassword(intray, PASSWORD);
  await expect(intray.dialog).toBeHidden();
  expect(intray.read('report.pdf')).toEqual(OFFER_PDF);
});

test('without a key store, remembering is neither offered nor accepted', async ({ unstarted: intray }) => {
  test.skip(process.platform !== 'linux', 'Only Linux can be without one.');
  await intray.launch({ args: ['--password-store=basic'] });
  await intray.app.evaluate(({ safeStorage }) => safeStorage.setUsePlainTextEncryption(true));
  await intray.add({ 'report.pdf.enc': withPassword(OFFER_PDF, PASSWORD) });
  await intray.button('Unlock…').click();
  await expect(intray.dialog).toContainText('this computer has no key store');

  const reply = await intray.page.evaluate(async (password) => {
    const { value: ids } = await window.intray.request('locked-ids');
    return window.intray.request('unlock', { ids, secret: { kind: 'password', password }, rememberAs: 'Payroll' });
  }, PASSWORD);
  expect(reply.failure.code).toBe('refused');
});

test('a remembered key opens later drops until it is forgotten, and is never written in the clear', async ({
  unstarted: intray,
}) => {
  await launchWithKeyStore(intray);
  await intray.add({ 'first.pdf.enc': withPassword(OFFER_PDF, PASSWORD) });
  await intray.button('Unlock…').click();
  await intray.dialog.getByLabel('Remember it').check();
  await intray.dialog.getByLabel('Name for this key').fill('Payroll');
  await enterPassword(intray, PASSWORD);
  await expect(intray.dialog).toBeHidden();
  await intray.quit();

  const written = [intray.profile, intray.library].flatMap((folder) => filesUnder(folder));
  expect(written).toContain(join(intray.profile, 'keys.json'));
  expect(written.filter((path) => readFileSync(path).includes(PASSWORD))).toEqual([]);

  await launchWithKeyStore(intray);
  await intray.add({ 'second.txt.enc': withPassword('Opened without being asked.', PASSWORD) });
  expect(intray.read('second.txt').toString()).toBe('Opened without being asked.');

  await intray.menu('settings');
  await intray.button('Forget Payroll').click();
  await expect(intray.button('Forget Payroll')).toBeHidden();
  await intray.button('Close').click();
  await intray.add({ 'third.txt.enc': withPassword('This one has to wait.', PASSWORD) });
  await expect(intray.row('third.txt.enc')).toContainText('Locked');
});

test('a certificate unlocks an encrypted message, and once remembered opens the next', async ({
  unstarted: intray,
}) => {
  const recipient = new Recipient();
  const [first, second] = ['March', 'April'].map((month) => {
    const entity = multipart('mixed', [
      `\r\nThe bonuses for ${month}`,
      attachmentPart({ name: `${month}.pdf`, bytes: OFFER_PDF }),
    ]);
    return encryptedEml(recipient.encrypt(entity, month === 'March' ? '-des3' : '-aes-256-gcm'), `Payroll, ${month}`);
  });
  const p12 = intray.write('me.p12', recipient.p12(PASSWORD));
  recipient.remove();
  await launchWithKeyStore(intray);
  const { dialog, detail } = intray;

  await intray.add({ 'first.eml': first });
  await expect(detail.getByRole('note')).toContainText('This message is locked');
  await intray.button('Unlock…').click();
  await dialog.getByLabel('Certificate with its private key').setInputFiles(p12);
  await dialog.getByLabel('Its password').fill('wrong');
  await intray.button('Unlock').click();
  await expect(dialog.getByRole('alert')).toContainText('The key file does not open with this password');
  await dialog.getByLabel('Its password').fill(PASSWORD);
  await dialog.getByLabel('Remember it').check();
  await dialog.getByLabel('Name for this key').fill('Mine');
  await intray.button('Unlock').click();
  await expect(detail.getByText('The bonuses for March')).toBeVisible();
  await expect(detail.getByTitle('March.pdf')).toBeVisible();

  await intray.clearResults('1 stored');
  await intray.add({ 'second.eml': second });
  await intray.button('Show the copy').click();
  await expect(detail.getByText('The bonuses for April')).toBeVisible();
  expect(intray.read('April.pdf')).toEqual(OFFER_PDF);
});

import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '../support/app.ts';
import { INVOICE, OFFER } from '../support/window-inputs.ts';

test('the library is in the home folder until another is chosen, and a chosen one that is away is reported', async ({
  unstarted: intray,
}) => {
  const env = { INTRAY_LIBRARY: '', HOME: intray.folder, USERPROFILE: intray.folder };
  await intray.launch({ env });
  await intray.add({ 'offer.msg': OFFER });
  expect(intray.stored(join(intray.folder, 'Intray'))).toHaveLength(2);

  mkdirSync(intray.library);
  await intray.desktop.pick(intray.library);
  await intray.view('Settings').click();
  await intray.button('Change…').click();
  await expect(intray.dialog).toContainText(intray.library);
  await intray.button('Close').click();
  await intray.add({ 'invoice.eml': INVOICE });
  await intray.quit();

  renameSync(intray.library, `${intray.library} unplugged`);
  await intray.launch({ env });
  await expect(intray.page.getByRole('main')).toContainText(`There is no library at ${intray.library}`);
  await intray.drop(intray.write('offer.msg', OFFER));
  await expect(intray.summary).toHaveText('1 failed');
  expect(existsSync(intray.library)).toBe(false);

  renameSync(`${intray.library} unplugged`, intray.library);
  await intray.button('Try again').click();
  await expect(intray.titles).toHaveText(['Invoice from the café']);
  await intray.button('Retry').click();
  await expect(intray.rows).toHaveCount(2);
});

test('the window’s size is remembered, even after a damaged settings file', async ({ unstarted: intray }) => {
  mkdirSync(intray.profile);
  writeFileSync(join(intray.profile, 'settings.json'), '{"window": {"bou');
  const size = () => intray.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getSize());
  await intray.launch();
  await intray.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setSize(860, 620));
  await expect.poll(size).toEqual([860, 620]);
  await intray.quit();
  await intray.launch();
  await expect.poll(size).toEqual([860, 620]);
});

test('dates and sizes follow the system’s locale', async ({ unstarted: intray }) => {
  test.skip(process.platform !== 'linux', 'Only Linux takes the locale from the environment.');
  await intray.launch({ env: { LANG: 'de_DE.UTF-8', LC_ALL: 'de_DE.UTF-8', LANGUAGE: 'de_DE' } });
  await intray.add({ 'offer.msg': OFFER, 'data.bin': Buffer.alloc(1500) });
  await expect(intray.detail).toContainText('02.03.2025, 09:30');
  await expect(intray.row('data.bin')).toContainText('1,5 kB');
});

test('a stray comma in the settings or the keys is reported, and the files stay as they are', async ({
  unstarted: intray,
}) => {
  const files = { 'settings.json': '{"watchedFolders": [],}', 'keys.json': '{"keys": [,]}' };
  mkdirSync(intray.profile);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(intray.profile, name), text);
  await intray.launch();
  for (const name of Object.keys(files)) await expect(intray.notices).toContainText(`${name} is not valid JSON`);
  await intray.quit();
  for (const [name, text] of Object.entries(files)) expect(readFileSync(join(intray.profile, name), 'utf8')).toBe(text);
});

test('Copy diagnostics gives the versions and what each process logged, and no names', async ({
  unstarted: intray,
}) => {
  await intray.launch();
  await intray.add({ 'walnut.msg': 'walnut' });
  await intray.page.evaluate(() => dispatchEvent(new ErrorEvent('error', { error: new TypeError('walnut') })));
  await intray.killEngine();
  await intray.menu('copy-diagnostics');
  await expect(intray.notices).toContainText('Copied the diagnostics');
  const text = await intray.app.evaluate(({ clipboard }) => clipboard.readText());
  expect(text).toMatch(/^Intray \d.*Electron \d/);
  for (const entry of ['unpacking failed', 'the page failed: TypeError', 'the engine stopped'])
    expect(text).toContain(entry);
  expect(text).not.toContain('walnut');
});

import { mkdirSync, readFileSync, renameSync, rmdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import axe from 'axe-core';
import { MAIN_REQUESTS, SHELF_REQUESTS } from '../../electron/contract/ipc.ts';
import { EDITS, QUERIES } from '../../electron/contract/operations.ts';
import { expect, test } from '../support/app.ts';
import { chooseFromMenu, makeFolders, place } from '../support/filing-window.ts';
import { Shelf } from '../support/shelf.ts';
import { INVOICE, OFFER, startStalledJob } from '../support/window-inputs.ts';

const ask = (page, channel, argument?) =>
  page.evaluate(([channel, argument]) => window.intray.request(channel, argument), [channel, argument]);
const mainWindow = async ({ app, page }, use) => (await app.browserWindow(page)).evaluate(use);

test('one drop on the shelf files a message under a client', async ({ intray }) => {
  const shelf = await Shelf.open(intray);
  await shelf.pin('Clients/Acme');
  await shelf.pin('Clients/Bolt');
  expect(await shelf.window((window) => [window.isVisible(), window.isAlwaysOnTop()])).toEqual([true, true]);

  await shelf.drop('Acme', intray.write('offer.msg', OFFER));

  await expect(shelf.results).toHaveText(/^Stored in Clients\/Acme\s*offer.msg\s*1 attachment$/);
  expect(intray.stored()).toEqual([
    'Clients/Acme/2025-03-02 Offer for March/offer.msg',
    'Clients/Acme/2025-03-02 Offer for March/offer.pdf',
  ]);
  await expect(shelf.aimedAt).toHaveCount(0);
  await expect(intray.summary).toHaveText('1 stored');
  await shelf.button('offer.msg').click();
  await expect(intray.detail).toContainText('Offer for March');
});

test('the shelf says where a duplicate is, and what failed', async ({ intray }) => {
  const shelf = await Shelf.open(intray);
  await shelf.pin('Acme');
  await shelf.pin('Bolt');
  const note = intray.write('note.txt', 'a note');

  await shelf.drop('Not filed yet', note);
  await expect(shelf.results).toContainText('Stored, not filed');
  expect(intray.stored()).toEqual([expect.stringMatching(/^\d{4}\/\d\d\/note.txt$/)]);

  await shelf.drop('Acme', note);
  await expect(shelf.results).toContainText('Already stored in Acme');
  await expect(shelf.results).not.toContainText('not filed');
  expect(intray.stored()).toEqual(['Acme/note.txt']);

  await shelf.drop('Bolt', note, join(intray.folder, 'absent.msg'));
  await expect(shelf.results).toContainText('1 failed, 1 duplicate');
  await expect(shelf.results).toContainText('It was filed in Acme before, and has not been moved to Bolt.');
  await expect(shelf.results.locator('[data-outcome=failed] p')).toContainText('absent.msg');
  expect(intray.stored()).toEqual(['Acme/note.txt']);

  await expect(intray.summary).toHaveText('1 failed, 1 stored, 2 duplicates');
  writeFileSync(join(intray.folder, 'absent.msg'), OFFER);
  await intray.button('Retry').click();
  await expect.poll(() => intray.stored()).toContain('Bolt/2025-03-02 Offer for March/offer.pdf');
});

test('pins follow a folder that is renamed, in Intray or on disk, and the shelf keeps its place', async ({
  intray,
}) => {
  let shelf = await Shelf.open(intray);
  await shelf.pin('Clients/Acme');
  await shelf.pin('Old');
  await ask(intray.page, 'rename-folder', { path: 'Clients', name: 'Customers' });
  await expect(shelf.targets).toHaveText(['AcmeCustomers', 'Old', 'Not filed yet']);

  const bounds = { x: 40, y: 60, width: 300, height: 400 };
  await shelf.window((window, bounds) => window.setBounds(bounds), bounds);
  await expect.poll(() => shelf.window((window) => window.getBounds())).toEqual(bounds);
  await intray.quit();
  renameSync(join(intray.library, 'Customers/Acme'), join(intray.library, 'Acme Ltd'));
  rmdirSync(join(intray.library, 'Old'));
  mkdirSync(join(intray.library, 'Customers/Acme'));

  await intray.launch();
  shelf = await Shelf.find(intray);
  expect(await shelf.window((window) => window.getBounds())).toEqual(bounds);
  await expect(shelf.targets).toHaveText(['Acme Ltd', /^OldGone/, 'Not filed yet']);
  await shelf.drop('Old', intray.write('a.txt', 'a'));
  await expect(shelf.results).toContainText('Stored in Old');
  await expect(shelf.target('Old')).toHaveText('Old');
  await shelf.button('Unpin Old').click();
  await expect(shelf.targets).toHaveText(['Acme Ltd', 'Not filed yet']);

  await shelf.button('Hide the shelf').click();
  await expect.poll(() => shelf.window((window) => window.isVisible())).toBe(false);
  expect(JSON.parse(readFileSync(join(intray.profile, 'shelf.json'), 'utf8'))).toMatchObject({ isShown: false });
});

test('the sidebar’s menu pins and unpins a folder, and a row that is dropped on the shelf moves', async ({
  intray,
}) => {
  await intray.add({ 'note.txt': 'a note' });
  await makeFolders(intray, 'Acme');
  const desktop = await intray.desktop.watch();
  await chooseFromMenu(intray, place(intray, 'Acme'), 'pin-folder');
  const shelf = await Shelf.find(intray);
  await expect(shelf.targets).toHaveText(['Acme', 'Not filed yet']);

  await intray.row('note.txt').dragTo(intray.view('Settings'));
  await expect.poll(desktop).toHaveLength(1);
  await shelf.drop('Acme', intray.pathOf('note.txt'));
  await expect(intray.notices).toContainText('to Acme.');
  expect(intray.stored()).toEqual(['Acme/note.txt']);

  await chooseFromMenu(intray, place(intray, 'Acme'), 'unpin-folder');
  await expect(shelf.targets).toHaveText(['Not filed yet']);
});

test('a pin that was mistyped in the file is shown as gone, and can be removed', async ({ unstarted: intray }) => {
  mkdirSync(intray.profile);
  const pins = { libraries: { [intray.library]: [{ path: '../profile' }] } };
  writeFileSync(join(intray.profile, 'pins.json'), `\ufeff${JSON.stringify(pins)}`);
  await intray.launch();
  const shelf = await Shelf.open(intray);
  await expect(shelf.targets).toHaveText([/^profileGone/, 'Not filed yet']);
  await shelf.button('Unpin profile').click();
  await expect(shelf.targets).toHaveText(['Not filed yet']);
});

test('the shelf grows to show every pin, and refuses a folder outside the library', async ({ intray }) => {
  const shelf = await Shelf.open(intray);
  for (const name of 'ABCDEF') await ask(shelf.page, 'pin', name);
  await expect(shelf.targets).toHaveCount(7);
  await expect(shelf.target('Not filed yet')).toBeInViewport({ ratio: 1 });
  expect(await ask(shelf.page, 'pin', '../outside')).toMatchObject({ failure: { code: 'usage' } });
  await expect(shelf.targets).toHaveCount(7);
});

test('when the folders cannot be read, the picker says why and does not wait for them', async ({ intray }) => {
  const shelf = await Shelf.open(intray);
  await shelf.pin('Acme');
  renameSync(intray.library, `${intray.library} away`);
  symlinkSync(intray.library, intray.library);
  await shelf.button('Pin a folder').click();
  await expect(shelf.page.getByRole('dialog').getByText(/ELOOP/)).toBeVisible();
  await expect(shelf.button('Pin')).toBeDisabled();
  await shelf.page.keyboard.press('Enter');
  await expect(shelf.page.getByLabel('Folder', { exact: true })).toBeEditable();
});

test('the shelf is isolated like the window, and may ask only for what it needs', async ({ intray }) => {
  const shelf = await Shelf.open(intray);
  expect(await shelf.window(({ webContents }) => webContents.getLastWebPreferences())).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });
  const policyOf = (page) =>
    page.evaluate(async () => (await fetch(location.href)).headers.get('Content-Security-Policy'));
  expect(await policyOf(shelf.page)).toContain("default-src 'none'");
  expect(await policyOf(shelf.page)).toBe(await policyOf(intray.page));

  const others = Object.keys({ ...MAIN_REQUESTS, ...QUERIES, ...EDITS }).filter((name) => !(name in SHELF_REQUESTS));
  expect(others).toEqual(expect.arrayContaining(['search', 'remove', 'open', 'export', 'set-preferences']));
  for (const name of others) expect(await ask(shelf.page, name), name).toMatchObject({ failure: { code: 'refused' } });
  expect(await ask(shelf.page, 'pin', 7)).toMatchObject({ failure: { message: 'The request pin was malformed.' } });
  await expect(ask(shelf.page, 'add-paths', { paths: [intray.write('a.txt', 'a')] })).rejects.toThrow('may not use');
});

test('closing the window quits, although the shelf is open', async ({ intray }) => {
  await Shelf.open(intray);
  await Promise.all([intray.app.waitForEvent('close'), mainWindow(intray, (window) => window.close()).catch(() => {})]);
  expect(JSON.parse(readFileSync(join(intray.profile, 'shelf.json'), 'utf8'))).toMatchObject({ isShown: true });
});

test('with the setting, Intray works on in the tray, whose menu reaches both windows', async ({ intray }) => {
  const watched = join(intray.write('scans/first.txt', 'first'), '..');
  await intray.desktop.pick(watched);
  await intray.menu('settings');
  await intray.page.getByLabel('Keep Intray running in the tray').click();
  await expect(intray.page.getByLabel('Keep Intray running in the tray')).toBeChecked();
  await intray.button('Close').click();
  await ask(intray.page, 'watch-folder');

  // Playwright cannot reach the system's tray, so this chooses from the real menu that the tray is given.
  const tray = await intray.app.evaluateHandle(({ Tray }) => {
    const [given, { setContextMenu }] = [{}, Tray.prototype];
    Tray.prototype.setContextMenu = function (menu) {
      given.menu = menu;
      setContextMenu.call(this, menu);
    };
    return given;
  });
  const choose = (text) =>
    tray.evaluate(({ menu }, text) => menu.items.find(({ label }) => label.replace('&', '') === text).click(), text);
  const shelf = await Shelf.open(intray);
  const isVisible = (window) => window.isVisible();

  await mainWindow(intray, (window) => window.close());
  await expect.poll(() => mainWindow(intray, isVisible)).toBe(false);
  intray.write('scans/later.txt', 'later');
  await shelf.drop('Not filed yet', intray.write('invoice.eml', INVOICE));
  await expect(shelf.results).toContainText('Stored, not filed');
  await expect.poll(() => intray.stored()).toContainEqual(expect.stringContaining('later.txt'));

  await choose('Drop shelf');
  expect(await shelf.window(isVisible)).toBe(false);
  await choose('Drop shelf');
  await expect.poll(() => shelf.window(isVisible)).toBe(true);
  await choose('Open Intray');
  await expect.poll(() => mainWindow(intray, isVisible)).toBe(true);

  await (await startStalledJob(shelf, 'stalled.bin'))();
  await expect(intray.activity).toContainText('Adding stalled.bin');
  const questions = await intray.desktop.answerQuestions('decline');
  await choose('Quit Intray');
  await expect.poll(questions).toEqual(['Intray is still working. Quit anyway?']);
  await shelf.button('Cancel').click();
  await expect(shelf.results).toContainText('Cancelled');
  await Promise.all([intray.app.waitForEvent('close'), choose('Quit Intray').catch(() => {})]);
});

test('axe finds no serious violation on the shelf, in either theme', async ({ intray }, { outputDir }) => {
  const shelf = await Shelf.open(intray);
  await shelf.page.evaluate(axe.source);

  async function check(state: string) {
    for (const [theme, colour] of Object.entries({ light: 'rgb(255, 255, 255)', dark: 'rgb(27, 29, 33)' })) {
      await intray.app.evaluate(
        ({ nativeTheme }, themeSource) => void Object.assign(nativeTheme, { themeSource }),
        theme,
      );
      await expect(shelf.page.locator('body')).toHaveCSS('background-color', colour);
      await shelf.page.screenshot({ path: join(outputDir, `${state}-${theme}.png`) });
      const { violations } = await shelf.page.evaluate(() => window.axe.run({ preload: false }));
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect(
        serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
        state,
      ).toEqual([]);
    }
  }

  await check('empty');
  for (const folder of ['Clients/Acme', 'Clients/Bolt & Daughters Engineering Works', 'Invoices'])
    await shelf.pin(folder);
  await shelf.drop('Acme', intray.write('Offer for March.msg', OFFER));
  await expect(shelf.results).toHaveText(/^Stored/);
  const drop = await shelf.drag('Invoices', [intray.write('again.msg', OFFER), join(intray.folder, 'absent.msg')]);
  await check('dragging');
  await drop();
  await expect(shelf.results).toHaveText(/^1 failed, 1 duplicate/);
  await check('results');
  await shelf.button('Pin a folder').click();
  await check('pinning');
});

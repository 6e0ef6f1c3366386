import { readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, type Intray, test } from '../support/app.ts';
import { INVOICE, OFFER, startStalledJob, writeHuge } from '../support/window-inputs.ts';

function stagedBytes({ library }: Intray) {
  const entries = readdirSync(join(library, '.intray', 'staging'), { recursive: true, withFileTypes: true });
  const sizes = entries
    .filter((entry) => entry.isFile())
    .map((entry) => statSync(join(entry.parentPath, entry.name)).size);
  return Math.max(0, ...sizes);
}

test('a long job shows bytes, speed and time left, on the taskbar too, and Cancel leaves nothing', async ({
  intray,
}) => {
  const taskbar = await intray.app.evaluateHandle(({ BrowserWindow }) => {
    const [window] = BrowserWindow.getAllWindows();
    const setProgressBar = window.setProgressBar.bind(window);
    const values: number[] = [];
    window.setProgressBar = (value) => {
      values.push(value);
      setProgressBar(value);
    };
    return values;
  });
  await intray.drop(writeHuge(intray, 'archive.bin'));
  await expect(intray.activity).toContainText(
    /Adding archive.bin.*\d [MG]B of 1\d GB · [\d.]+ [kMG]B\/s · \d+ \w+ left/,
  );
  await intray.button('Cancel').click();

  await expect(intray.summary).toHaveText('1 cancelled');
  expect(intray.stored()).toEqual([]);
  expect(stagedBytes(intray)).toBeLessThan(1 << 20);
  const values = await taskbar.jsonValue();
  expect(values.some((value) => value > 0 && value < 1)).toBe(true);
  expect(values.at(-1)).toBe(-1);
});

test('a stream that has stalled can be cancelled, and its sender is told to stop', async ({ intray }) => {
  const feed = await startStalledJob(intray, 'stalled.bin');
  expect(await feed()).toEqual({ ok: true, value: true });
  await intray.button('Cancel').click();
  await expect(intray.summary).toHaveText('1 cancelled');
  expect(await feed()).toEqual({ ok: true, value: false });
});

test('quitting during a job asks first', async ({ intray }) => {
  await (await startStalledJob(intray, 'stalled.bin'))();
  const close = () => intray.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());

  const questions = await intray.desktop.answerQuestions('decline');
  await close();
  await expect.poll(questions).toEqual(['Intray is still working. Quit anyway?']);
  await expect(intray.activity).toContainText('Adding stalled.bin');

  await intray.desktop.answerQuestions('proceed');
  await Promise.all([intray.app.waitForEvent('close', { timeout: 0 }), close().catch(() => {})]);
  expect(intray.stored()).toEqual([]);
  expect(stagedBytes(intray)).toBe(0);
});

test('an engine that dies while idle is replaced', async ({ intray }) => {
  await intray.add({ 'offer.msg': OFFER });
  await intray.killEngine();
  await intray.add({ 'invoice.eml': INVOICE });
  await expect(intray.titles).toHaveText(['Invoice from the café', 'Offer for March']);
});

test('when the engine dies on an input, that one is named and the rest of the batch goes on', async ({ intray }) => {
  await intray.drop(
    writeHuge(intray, 'poison.bin'),
    intray.write('offer.msg', OFFER),
    intray.write('invoice.eml', INVOICE),
  );
  await expect(intray.activity).toContainText(/poison.bin: .* of 1\d GB/);
  await intray.killEngine();

  await expect(intray.summary).toHaveText('1 failed, 2 stored');
  await expect(intray.activity).toContainText('engine stopped while storing poison.bin');
  await expect(intray.activity.getByRole('progressbar')).toHaveCount(0);
  await expect(intray.titles).toHaveText(['Invoice from the café', 'Offer for March']);
  expect(stagedBytes(intray)).toBeLessThan(1 << 20);
});

test('when the engine dies under a stream, the stream is named', async ({ intray }) => {
  await (await startStalledJob(intray, 'stalled.bin'))();
  await intray.killEngine();
  await expect(intray.activity).toContainText('engine stopped while storing stalled.bin');
});

test('an engine that keeps dying is given up on until the user asks', async ({ intray }) => {
  for (let crash = 1; crash <= 5; crash += 1) {
    await intray.page.evaluate(() => window.intray.request('overview'));
    await intray.killEngine();
    await expect
      .poll(() => intray.page.evaluate(async () => (await window.intray.request('overview')).ok))
      .toBe(crash < 5);
  }
  await expect(intray.page.getByRole('main')).toContainText('engine keeps stopping');
  await intray.button('Try again').click();
  await intray.add({ 'offer.msg': OFFER });
});

test('a large drop keeps the lists short', async ({ intray }) => {
  const paths = Array.from({ length: 400 }, (_, index) => intray.write(`many/${1000 + index}.bin`, `file ${index}`));
  await intray.drop(dirname(paths[0]));
  await expect(intray.summary).toHaveText('400 stored', { timeout: 100_000 });
  await intray.button('Show results').click();
  await expect(intray.activity.getByRole('listitem')).toHaveCount(51);
  await expect(intray.activity).toContainText('and 350 earlier');
  await expect(intray.page.getByRole('region', { name: 'Results' }).getByText('400 items')).toBeVisible();
  expect(await intray.rows.count()).toBeLessThan(40);

  await intray.page.getByRole('listbox').press('End');
  await expect(intray.row('1000.bin')).toHaveAttribute('aria-selected', 'true');
  await intray.page.keyboard.press('Shift+Home');
  await expect(intray.detail).toContainText('400 items selected');
});

test('a page that dies is reloaded, and says so', async ({ intray }) => {
  await intray.add({ 'offer.msg': OFFER });
  // Playwright gives up a page that has crashed, so main reads it instead.
  const contents = await intray.app.evaluateHandle(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].webContents);
  await contents.evaluate(async (contents) => {
    const reloaded = new Promise((resolve) => contents.once('did-finish-load', resolve));
    process.kill(contents.getOSProcessId(), 'SIGKILL');
    await reloaded;
  });
  await expect
    .poll(() => contents.evaluate((contents) => contents.executeJavaScript('document.body.innerText')))
    .toMatch(/Offer for March.*was reloaded/s);
});

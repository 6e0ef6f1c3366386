import type { Locator } from '@playwright/test';
import axe from 'axe-core';
import { readShippedFile } from '../../electron/engine/locations.ts';
import { expectAccessible } from '../support/accessible.ts';
import { expect, test } from '../support/app.ts';
import { buildPdfOfPages } from '../support/document-fixtures.ts';
import { buildScan, drawLines, pngOf, scannedPage, tiffOf } from '../support/scan-fixtures.ts';

/** Says that the picture is to be turned a quarter clockwise. */
const EXIF = Buffer.from('ffe100224578696600004d4d002a00000008000101120003000000010006000000000000', 'hex');

test('the window reads scans in the background, in the chosen language, and can be paused', async ({ intray }) => {
  const { page } = intray;
  const panel = page.getByRole('region', { name: 'Scans' });
  await page.evaluate(axe.source);
  const expectNoSeriousFault = async () => {
    const { violations } = await page.evaluate(() => window.axe.run({ iframes: false, preload: false }));
    expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);
  };

  await intray.menu('settings');
  await page.getByRole('tab', { name: 'Scans' }).click();
  const language = page.getByLabel('Language of the scans');
  await expect(language.locator('option:checked')).toHaveText('Automatic (English)');
  await intray.desktop.pick(intray.write('pol.traineddata.gz', readShippedFile('ocr/fra.traineddata.gz')));
  await intray.button('Add a language file…').click();
  await expect(intray.dialog.getByRole('status')).toHaveText('Polish was added.');
  await language.selectOption('German');
  await page.getByLabel('Read scans in the background').click();
  await expectNoSeriousFault();
  await intray.button('Close').click();

  const jpeg = await intray.app.evaluate(
    ({ nativeImage }, png) => [...nativeImage.createFromDataURL(`data:image/png;base64,${png}`).toJPEG(80)],
    (await buildScan('Grüße aus München', -90)).toString('base64'),
  );
  await intray.add({ 'fax.tif': tiffOf(Array(300).fill(await drawLines('Eine lange Liste'))) });
  await intray.add({ 'photo.jpg': Buffer.concat([Buffer.from(jpeg.slice(0, 2)), EXIF, Buffer.from(jpeg.slice(2))]) });
  await expect(panel).toContainText('301 pages waiting');
  await intray.row('photo.jpg').click();
  await expect(intray.detail).toContainText('Scan waiting to be read');

  await intray.button('Resume').click();
  await expect(intray.detail).toContainText('Scan read', { timeout: 60_000 });
  await expect(panel).toContainText(/Page \d+ of 301 · fax\.tif/);
  await expectNoSeriousFault();
  await intray.button('Pause').click();
  await expect(panel).toContainText(/\d+ pages waiting/);
  await expect(intray.button('Resume')).toBeFocused();

  await intray.search('grüße');
  await expect(intray.titles).toHaveText(['photo.jpg']);
  const { id } = JSON.parse((await intray.command('list', 'photo', '--json')).stdout.split('\n')[0]);
  const [left, top] = await page.evaluate(async (id) => {
    const { value } = await window.intray.request('scanned-pages', id);
    return [...value[0].boxes];
  }, id);
  expect([left, top].map((edge) => Math.round(edge / 1000))).toEqual([2, 2]);
});

test('a search lands on its word in a scanned PDF, TIFF and picture, and Ctrl+F steps through such words', async ({
  intray,
}) => {
  const { page, detail } = intray;
  const [note, order, receipt] = await Promise.all(
    ['Delivery note', 'Your order\nForty walnut cabinets', 'Walnut shelves\nReceived with thanks'].map((text) =>
      drawLines(text),
    ),
  );
  await intray.add({
    'scan.pdf': buildPdfOfPages([note, note, order, receipt].map((sheet) => scannedPage(sheet))),
    'fax.tif': tiffOf([note, note, order, receipt]),
    'photo.png': pngOf(order),
  });
  for (const name of ['scan.pdf', 'fax.tif', 'photo.png']) {
    await intray.row(name).click();
    await expect(detail.getByRole('article', { name })).toContainText('Scan read', { timeout: 60_000 });
  }
  const bar = detail.getByRole('search');
  const [field, count] = [bar.getByRole('textbox'), bar.getByRole('status')];
  const mark = detail.locator('mark.current');

  /** `drawLines` puts the middle of "walnut" here, in fractions of its square's side. */
  async function expectMarkOnWalnut(sheet: Locator) {
    await expect(mark).toBeInViewport();
    await expect(async () => {
      const [outer, inner] = [await sheet.boundingBox(), await mark.boundingBox()];
      expect((inner.x + inner.width / 2 - outer.x) / outer.width).toBeCloseTo(0.34, 1);
      expect((inner.y + inner.height / 2 - outer.y) / outer.width).toBeCloseTo(0.32, 1);
    }).toPass({ timeout: 30_000 });
  }

  await intray.search('walnut');
  await expect(intray.rows).toHaveCount(3);
  for (const name of ['scan.pdf', 'fax.tif']) {
    await intray.row(name).click();
    await expect(count, name).toHaveText('1 of 2');
    await expectMarkOnWalnut(detail.locator('.page').nth(2));
    await detail.getByRole('article').press('ControlOrMeta+f');
    await field.press('Enter');
    await expect(count).toHaveText('2 of 2');
    await expect(detail.locator('.page').nth(3).locator('mark.current')).toBeInViewport();
    await field.fill('delivery note');
    await expect(detail.locator('.page').first().locator('mark.current').first()).toBeInViewport();
    await expect(mark).toHaveCount(2);
  }

  await intray.row('photo.png').click();
  await expect(count).toHaveText('1 of 1');
  await expectMarkOnWalnut(page.getByRole('img', { name: 'photo.png' }));
  await expectAccessible(intray, 'main');
});

import axe from 'axe-core';
import { readShippedFile } from '../../electron/engine/locations.ts';
import { expect, test } from '../support/app.ts';
import { buildScan, drawLines, tiffOf } from '../support/scan-fixtures.ts';

/** Says that the picture is to be turned a quarter clockwise. */
const EXIF = Buffer.from('ffe100224578696600004d4d002a00000008000101120003000000010006000000000000', 'hex');

test('the window reads scans in the background, in the chosen language, and can be paused', async ({ intray }) => {
  const { page } = intray;
  const panel = page.getByRole('region', { name: 'Scans' });
  await page.evaluate(axe.source);
  const expectAccessible = async () => {
    const { violations } = await page.evaluate(() => window.axe.run({ iframes: false, preload: false }));
    expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);
  };

  await intray.menu('settings');
  await page.getByRole('tab', { name: 'Scans' }).click();
  const language = page.getByLabel('Language of the scans');
  await expect(language.locator('option:checked')).toHaveText('Automatic (English)');
  await intray.pick(intray.write('pol.traineddata.gz', readShippedFile('ocr/fra.traineddata.gz')));
  await intray.button('Add a language file…').click();
  await expect(intray.dialog.getByRole('status')).toHaveText('Polish was added.');
  await language.selectOption('German');
  await page.getByLabel('Read scans in the background').click();
  await expectAccessible();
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
  await expectAccessible();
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

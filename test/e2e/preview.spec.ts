import { rmSync } from 'node:fs';
import { expect, test } from '../support/app.ts';
import { buildPdfOfPages } from '../support/document-fixtures.ts';
import { buildMsg } from '../support/msg-fixture.ts';
import { buildPng, OFFER } from '../support/window-inputs.ts';

test('a message shows its headers, styled body and inline images, with signature images folded away', async ({
  intray,
}) => {
  const message = buildMsg({
    subject: 'New office',
    from: 'Facilities <facilities@example.com>',
    to: ['Office <office@example.com>', 'desk@example.com'],
    cc: 'Board <board@example.com>',
    date: '2025-03-02T09:30:00Z',
    html: '<style>b { color: rgb(0, 128, 0) }</style><p style="height: 3000px">We <b>move</b> in May.</p><img alt="Logo" src="cid:logo@example">',
    attachments: [
      { name: 'image001.png', bytes: buildPng(40, 20), contentId: 'logo@example' },
      { name: 'plan.png', bytes: buildPng(64, 48) },
    ],
  });
  await intray.add({ 'office.msg': message });

  await expect(intray.detail.getByRole('definition')).toHaveText([
    'Facilities <facilities@example.com>',
    'Office <office@example.com>, desk@example.com',
    'Board <board@example.com>',
    /Mar 2, 2025, \d+:30/,
  ]);
  const body = intray.page.frameLocator('iframe');
  await expect(body.getByText('move')).toHaveCSS('color', 'rgb(0, 128, 0)');
  await expect(body.getByAltText('Logo')).toHaveJSProperty('naturalWidth', 40);
  await expect.poll(async () => (await intray.page.locator('iframe').boundingBox()).height).toBeGreaterThan(3000);

  await expect(intray.detail.getByTitle('image001.png')).toBeHidden();
  await intray.detail.getByText('1 image in the message').click();
  await expect(intray.detail.getByTitle('image001.png')).toBeVisible();

  await intray.detail.getByTitle('plan.png').click();
  await expect(intray.detail.getByRole('img', { name: 'plan.png' })).toHaveJSProperty('naturalWidth', 64);
  await intray.button('In New office').click();
  await expect(body.getByText('move')).toBeVisible();
});

test('a plain message shows its text, with links that open in the browser', async ({ intray }) => {
  await intray.add({ 'offer.msg': OFFER });
  const desktop = await intray.watchDesktop();
  await intray.detail.getByRole('link').click();
  await expect.poll(desktop).toEqual([['browse', 'https://example.com/terms']]);
});

test('a PDF is drawn in place', async ({ intray }) => {
  await intray.add({ 'green.pdf': buildPdfOfPages(['0 1 0 rg 0 0 595 842 re f']) });
  const { x, y, width } = await intray.page.getByTitle('PDF preview').boundingBox();
  const spot = { x: Math.round(x + width / 2), y: Math.round(y + 100), width: 1, height: 1 };
  const isGreen = () =>
    intray.app.evaluate(async ({ BrowserWindow }, spot) => {
      const [blue, green, red] = (await BrowserWindow.getAllWindows()[0].capturePage(spot)).toBitmap();
      return green > 200 && red < 150 && blue < 150;
    }, spot);
  await expect.poll(() => isGreen().catch(() => false), { timeout: 90_000 }).toBe(true);
});

test('text is shown in its own encoding, a document as its text, and other files say that there is no preview', async ({
  intray,
}) => {
  await intray.add({
    'notes.txt': Buffer.from('\ufeffGrüße aus 東京', 'utf16le'),
    'letter.rtf': '{\\rtf1\\ansi Dear customer}',
    'noise.bin': Buffer.from([0, 159, 1, 254, 0, 7]),
  });
  await expect(intray.detail).toContainText('Grüße aus 東京');
  await intray.row('letter.rtf').click();
  await expect(intray.detail).toContainText(/Only the text is shown.*Dear customer/);
  await intray.row('noise.bin').click();
  await expect(intray.detail).toContainText('No preview');
});

test('an item whose file was deleted in the file manager says so', async ({ intray }) => {
  await intray.add({ 'offer.msg': OFFER });
  await expect(intray.detail.getByTitle('offer.pdf')).toBeVisible();
  rmSync(intray.pathOf('offer.pdf'), { force: true });
  await intray.button('Open offer.pdf').click();
  await expect(intray.notices).toContainText('moved or deleted outside Intray');
  await intray.detail.getByTitle('offer.pdf').click();
  await expect(intray.detail).toContainText('The file is missing');
  await expect(intray.button('Open')).toBeDisabled();
});

test('a message that cannot be read is shown as kept whole, with the reason', async ({ intray }) => {
  await intray.add({ 'cut.msg': OFFER.subarray(0, 700) });
  await expect(intray.rows).toContainText(['Not fully unpacked']);
  await expect(intray.detail.getByRole('note')).toContainText(/Kept whole, but not fully unpacked.+\./);
});

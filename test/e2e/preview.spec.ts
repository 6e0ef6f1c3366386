import { rmSync } from 'node:fs';
import { expect, test } from '../support/app.ts';
import { buildPdfOfPages } from '../support/document-fixtures.ts';
import { buildDoc } from '../support/legacy-office-fixtures.ts';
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
  const desktop = await intray.desktop.watch();
  await intray.detail.getByRole('link').click();
  await expect.poll(desktop).toEqual([['browse', 'https://example.com/terms']]);
});

test('a PDF is drawn in place, a page at a time, with text that can be selected', async ({ intray }) => {
  const pages = Array.from({ length: 12 }, (_, index) => `BT /F1 20 Tf 50 700 Td (Sheet ${index + 1}.) Tj ET`);
  await intray.add({
    'long.pdf': buildPdfOfPages(['0 1 0 rg 0 0 595 842 re f', ...pages]),
    'cut.pdf': '%PDF-1.4\n1 0 obj',
  });
  const sheets = intray.detail.locator('.page');
  const colour = await sheets
    .first()
    .locator('canvas')
    .evaluate((canvas) => [...canvas.getContext('2d').getImageData(20, 20, 1, 1).data]);
  expect(colour).toEqual([0, 255, 0, 255]);

  await expect(sheets.last()).toBeEmpty();
  await sheets.last().scrollIntoViewIfNeeded();
  await expect(sheets.last()).toHaveText('Sheet 12.');
  await expect(sheets.first().locator('canvas')).toHaveCount(0);

  await intray.row('cut.pdf').click();
  await expect(intray.detail).toContainText('This PDF seems to be damaged');
});

test('text is shown in its own encoding, a document as its text, and other files say that there is no preview', async ({
  intray,
}) => {
  await intray.add({
    'notes.txt': Buffer.from('\ufeffGrüße aus 東京', 'utf16le'),
    'letter.doc': buildDoc(['Dear customer']),
    'noise.bin': Buffer.from([0, 159, 1, 254, 0, 7]),
  });
  await expect(intray.detail).toContainText('Grüße aus 東京');
  await intray.row('letter.doc').click();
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

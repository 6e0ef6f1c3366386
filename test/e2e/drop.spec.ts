import { createHash } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from '../support/app.ts';
import { OFFER_PDF } from '../support/document-fixtures.ts';
import { buildEml } from '../support/eml-fixture.ts';
import { buildPng, INVOICE, OFFER } from '../support/window-inputs.ts';

test('a dropped .msg is kept, and its attachment is filed, listed and opened', async ({ intray }) => {
  await expect(intray.page.getByRole('heading', { name: 'Drop messages and files here' })).toBeVisible();
  const original = intray.write('dragged.msg', OFFER);
  await intray.drop(original);

  await expect(intray.summary).toHaveText('1 stored');
  await expect(intray.page.getByText('Drop to add to Intray')).toBeHidden();
  expect(intray.stored()).toContain('2025/03/2025-03-02 Offer for March/offer.pdf');
  expect(intray.read('offer.pdf')).toEqual(OFFER_PDF);
  expect(intray.read('dragged.msg')).toEqual(OFFER);
  expect(existsSync(original)).toBe(true);

  const desktop = await intray.desktop.watch();
  await intray.button('Open offer.pdf').click();
  await intray.button('Show offer.pdf in folder').click();
  const path = intray.pathOf('offer.pdf');
  await expect.poll(desktop).toEqual([
    ['open', path],
    ['show', path],
  ]);
});

test('every drag is answered with copy, and the overlay goes when it leaves', async ({ intray }) => {
  const effects = await intray.page.evaluateHandle(() => {
    const seen = new Set();
    window.addEventListener('dragover', (event) =>
      seen.add([event.defaultPrevented, event.dataTransfer.dropEffect].join()),
    );
    return seen;
  });
  const drag = await intray.drag([intray.write('offer.msg', OFFER)]);
  expect(await effects.evaluate((seen) => [...seen])).toEqual(['true,copy']);
  await expect(async () => {
    await drag.leave();
    await expect(intray.page.getByText('Drop to add to Intray')).toBeHidden({ timeout: 1000 });
  }).toPass();
  expect(intray.stored()).toEqual([]);
});

test('a folder, a duplicate and a failure each get their result, and Retry tries again', async ({ intray }) => {
  await intray.add({ 'offer.msg': OFFER });
  const folder = dirname(intray.write('batch/again.msg', OFFER));
  intray.write('batch/deeper/invoice.eml', INVOICE);
  const late = join(intray.folder, 'desk', 'late');
  mkdirSync(late);
  await intray.drop(folder, late);

  await expect(intray.summary).toHaveText('1 failed, 1 stored, 1 duplicate');
  await expect(intray.activity.getByRole('listitem')).toHaveText([
    /^lateFailedRetry.*holds no files/,
    /^invoice.emlStored1 attachment/,
    /^again.msgDuplicate.*already in the library/,
  ]);

  intray.write('late/note.txt', 'Here at last');
  await intray.button('Retry').click();
  await expect(intray.summary).toHaveText('2 stored, 1 duplicate');
  expect(intray.read('note.txt').toString()).toBe('Here at last');
});

test('files with no path are streamed, whatever their size', async ({ intray }) => {
  const size = 3 * 1024 * 1024 + 5;
  await intray.page.evaluate(
    ({ size, message }) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from({ length: size }, (_, index) => index % 251)], 'large.bin'));
      dataTransfer.items.add(new File([], 'empty.txt'));
      dataTransfer.items.add(new File([new Uint8Array(message)], '..\\..\\offer.msg'));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    },
    { size, message: [...OFFER] },
  );
  await expect(intray.summary).toHaveText('3 stored');
  const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');
  expect(digest(intray.read('large.bin'))).toBe(digest(Uint8Array.from({ length: size }, (_, index) => index % 251)));
  expect(intray.read('empty.txt')).toHaveLength(0);
  expect(intray.read('offer.pdf')).toEqual(OFFER_PDF);
});

test('a stream that breaks off is reported by name, and nothing of it is stored', async ({ intray }) => {
  await intray.page.evaluate(async () => {
    const { value: stream } = await window.intray.request('stream-open', { name: 'cut.bin', size: 20 });
    await window.intray.request('stream-write', { stream, bytes: new Uint8Array(10) });
    await window.intray.request('stream-close', { stream, complete: false });
  });
  await expect(intray.activity).toContainText('cut.bin could not be read to its end');
  expect(intray.stored()).toEqual([]);
});

test('a drop that carries no file says what to do instead', async ({ intray }) => {
  await (await intray.drag([], { items: [{ mimeType: 'multimaillistmessagerows', data: '{}' }] })).drop();
  await expect(intray.notices).toContainText('Outlook on the web hands over only a reference');
  await (await intray.drag([], { items: [{ mimeType: 'text/uri-list', data: 'intray://app/elsewhere' }] })).drop();
  await expect(intray.notices).toContainText('That drop held no file');
  expect(intray.page.url()).toBe('intray://app/index.html');
});

test('a drop on the body of a message is taken too', async ({ intray }) => {
  await intray.add({ 'news.eml': buildEml({ subject: 'News', html: '<p>Read all about it</p>' }) });
  await expect(intray.page.frameLocator('iframe').getByText('Read all about it')).toBeVisible();
  const { x, y } = await intray.page.locator('iframe').boundingBox();
  await (await intray.drag([intray.write('offer.msg', OFFER)], { x: x + 50, y: y + 50 })).drop();
  await expect(intray.summary).toHaveText('1 stored');
});

test('Add files stores what is picked', async ({ intray }) => {
  await intray.desktop.pick(intray.write('offer.msg', OFFER), intray.write('invoice.eml', INVOICE));
  await intray.button('Add files').click();
  await expect(intray.titles).toHaveText(['Invoice from the café', 'Offer for March']);
});

test('a pasted picture is stored', async ({ intray }) => {
  await intray.page.evaluate(
    (bytes) => {
      const clipboardData = new DataTransfer();
      clipboardData.items.add(new File([new Uint8Array(bytes)], 'image.png', { type: 'image/png' }));
      document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
    },
    [...buildPng(4, 4)],
  );
  await expect(intray.summary).toHaveText('1 stored');
  expect(intray.read('image.png')).toEqual(buildPng(4, 4));
});

test('files named at launch, at a second launch and by the Finder all reach the one window', async ({
  unstarted: intray,
}) => {
  await intray.launch({ args: [intray.write('offer.msg', OFFER)] });
  await expect(intray.titles).toHaveText(['Offer for March']);

  expect(await intray.launchSecond(['an invoice.eml'], dirname(intray.write('an invoice.eml', INVOICE)))).toBe(0);
  await expect(intray.titles).toHaveText(['Invoice from the café', 'Offer for March']);

  const note = intray.write('note.txt', 'Opened with Intray');
  await intray.app.evaluate(({ app }, path) => app.emit('open-file', { preventDefault() {} }, path), note);
  await expect(intray.summary).toHaveText('3 stored');
  expect(intray.app.windows()).toHaveLength(1);
});

test('what a command line adds and removes shows up', async ({ intray }) => {
  const { stdout } = await intray.command('add', intray.write('offer.msg', OFFER), '--json');
  await expect(intray.titles).toHaveText(['Offer for March']);
  await intray.command('remove', JSON.parse(stdout).id);
  await expect(intray.page.getByText('Nothing here yet')).toBeVisible();
});

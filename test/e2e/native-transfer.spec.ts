// Drops and pastes from Outlook, with the Win32 calls simulated.

import { randomBytes } from 'node:crypto';
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PROJECT } from '../../electron/tooling/programs.ts';
import { expect, test } from '../support/app.ts';
import { bundleScript } from '../support/bundle-script.ts';
import { buildDescriptor, FOLDER } from '../support/descriptor-fixture.ts';
import { centreOf, makeFolders, place } from '../support/filing-window.ts';
import { buildMsg } from '../support/msg-fixture.ts';
import { Shelf } from '../support/shelf.ts';
import { OFFER } from '../support/window-inputs.ts';

const MIB = 1024 * 1024;

/** Each item is a descriptor's record with its `chunks`, and perhaps an `error` that follows them. */
const offerOf = (items, options) => ({
  descriptor: buildDescriptor(items, options).toString('base64'),
  contents: items.map(({ chunks = [], error }) => ({
    chunks: chunks.map((chunk) => Buffer.from(chunk).toString('base64')),
    error,
  })),
});

/** Where Windows would report the middle of an element, if each of the page's pixels covers `scale` of the screen's. */
async function pointOver(target, scale = 1) {
  const { x, y } = await centreOf(target);
  const height = await target.page().evaluate(() => innerHeight);
  return { left: Math.round(x * scale), bottom: Math.round((height - y) * scale) };
}

let appFolder = '';

test.beforeAll(async () => {
  appFolder = mkdtempSync(join(tmpdir(), 'intray-outlook-'));
  for (const name of ['package.json', 'dist']) cpSync(join(PROJECT, name), join(appFolder, name), { recursive: true });
  symlinkSync(join(PROJECT, 'node_modules'), join(appFolder, 'node_modules'), 'junction');
  await bundleScript('electron/main/main.ts', join(appFolder, 'dist/main.cjs'), [
    { find: './load-ole.ts', replacement: join(PROJECT, 'test/support/simulated-ole.ts') },
  ]);
});

test.afterAll(() => rmSync(appFolder, { recursive: true, force: true }));

const isWrapped = ({ app }) => app.evaluate(() => globalThis.outlook.listeners.length > 0);
const drop = ({ app }, ...values) => app.evaluate((_, values) => globalThis.outlook.drop(...values), values);
const hover = ({ app }, ...values) => app.evaluate((_, values) => globalThis.outlook.hover(...values), values);

async function launch(intray, args = []) {
  await intray.launch({ appFolder, args });
  await expect.poll(() => isWrapped(intray)).toBe(true);
}

test('the sidebar scrolls under a drag, and its open branches outlast a restart', async ({ unstarted: intray }) => {
  await intray.command('add', intray.write('note.txt', 'A note'));
  for (let client = 10; client < 60; client += 1) {
    mkdirSync(join(intray.library, 'Clients', `Client ${client}`), { recursive: true });
  }
  await launch(intray);
  await place(intray, 'Clients').press('ArrowRight');
  const [first, last] = [place(intray, 'Client 10'), place(intray, 'Client 59')];
  // The branch's rows arrive later, and one that is not there yet is also out of sight.
  await expect(last).toBeAttached();
  await expect(last).not.toBeInViewport();

  const panel = await intray.page.locator('.places-panel').boundingBox();
  const height = await intray.page.evaluate(() => innerHeight);
  await hover(intray, { left: 100, bottom: Math.round(height - panel.y - panel.height + 4) });
  await expect(place(intray, String(new Date().getFullYear()))).toBeInViewport({ ratio: 0.95 });
  await hover(intray, await pointOver(last));
  await drop(intray, offerOf([{ name: 'offer.txt', chunks: ['An offer'] }]), await pointOver(last));
  await expect.poll(() => intray.stored()).toContain('Clients/Client 59/offer.txt');
  await hover(intray, { left: 100, bottom: Math.round(height - panel.y - 4) });
  await expect(first).toBeInViewport();

  await intray.quit();
  await launch(intray);
  await expect(place(intray, 'Client 10')).toBeVisible();
});

test('a drop shows the drag, stores each item safely, names what failed and knows a duplicate', async ({
  unstarted: intray,
}) => {
  await launch(intray);
  const offer = randomBytes(5000);
  const message = buildMsg({ subject: 'Offer for March', attachments: [{ name: 'offer.bin', bytes: offer }] });
  const video = [randomBytes(MIB), randomBytes(MIB), randomBytes(1)];

  await intray.app.evaluate(() => globalThis.outlook.hover());
  await expect(intray.page.getByText('Drop to add to Intray')).toBeVisible();
  await drop(
    intray,
    offerOf([
      { name: 'Offer for March.msg', chunks: [message] },
      { name: 'Videos', attributes: FOLDER },
      { name: 'protected.pdf', error: 'access was denied' },
      { name: 'Videos\\tour.bin', size: 17, chunks: video },
      { name: 'half.zip', chunks: [video[0]], error: 'the connection was lost' },
      { name: '..\\..\\..\\escape.txt', chunks: ['stays inside'] },
    ]),
  );

  await expect(intray.page.getByText('Drop to add to Intray')).toBeHidden();
  await expect(intray.summary).toHaveText('2 failed, 3 stored');
  await expect(intray.activity).toContainText('protected.pdf could not be read: access was denied.');
  await expect(intray.activity).toContainText('half.zip could not be read: the connection was lost.');
  await expect(intray.row('Offer for March')).toBeVisible();
  expect(intray.read('Offer for March.msg').equals(message)).toBe(true);
  expect(intray.read('offer.bin').equals(offer)).toBe(true);
  expect(intray.read('tour.bin').equals(Buffer.concat(video))).toBe(true);
  expect(intray.stored()).toHaveLength(4);
  expect(intray.stored()).toContainEqual(expect.stringMatching(/^\d{4}\/\d\d\/[^/\\]*escape\.txt$/));

  await drop(intray, offerOf([{ name: 'Offer for March.msg', chunks: [message] }]));
  await expect(intray.summary).toHaveText('2 failed, 3 stored, 1 duplicate');
});

for (const [display, zoom] of [
  [1, 1],
  [1.5, 1],
  [1.25, 0.8],
  [1, 1.1],
]) {
  test(`a drop goes to the folder under the pointer, at ${display * 100}% scaling and ${Math.round(zoom * 100)}% zoom`, async ({
    unstarted: intray,
  }) => {
    await launch(intray, [`--force-device-scale-factor=${display}`]);
    await intray.add({ 'first.txt': 'first' });
    await makeFolders(intray, 'Acme', 'Bolt', 'Crane');
    await (await intray.app.browserWindow(intray.page)).evaluate(
      ({ webContents }, zoom) => webContents.setZoomFactor(zoom),
      zoom,
    );
    await expect.poll(() => intray.page.evaluate(() => devicePixelRatio)).toBeCloseTo(display * zoom);
    const over = (name) => pointOver(place(intray, name), display * zoom);
    const aimed = intray.page.locator('[data-aimed=true] .tree-label');

    for (const name of ['Crane', 'Acme']) {
      await hover(intray, await over(name));
      await expect(aimed).toHaveText(name);
    }
    // A quick hand lets go before the highlight has caught up.
    await drop(
      intray,
      offerOf([
        { name: 'offer.msg', chunks: [OFFER] },
        { name: 'a.txt', chunks: ['a'] },
      ]),
      await over('Bolt'),
    );
    await drop(intray, { paths: [intray.write('b.txt', 'b')] }, await over('Crane'));

    await expect(aimed).toHaveCount(0);
    expect(intray.stored().slice(1)).toEqual([
      'Bolt/2025-03-02 Offer for March/offer.msg',
      'Bolt/2025-03-02 Offer for March/offer.pdf',
      'Bolt/a.txt',
      'Crane/b.txt',
    ]);
  });
}

test('a drop on the shelf goes to the pinned folder, and the setting unwraps the shelf too', async ({
  unstarted: intray,
}) => {
  await launch(intray);
  const shelf = await Shelf.open(intray);
  await shelf.pin('Clients/Acme');
  await shelf.pin('Clients/Bolt');
  const wrapped = () => intray.app.evaluate(() => globalThis.outlook.listeners.length);
  await expect.poll(wrapped).toBe(2);

  for (const name of ['Not filed yet', 'Bolt']) {
    await hover(intray, await pointOver(shelf.target(name)), 1);
    await expect(shelf.aimedAt).toHaveText(name);
  }
  await expect(intray.page.getByText('Drop to add to Intray')).toBeHidden();
  await drop(intray, offerOf([{ name: 'offer.msg', chunks: [OFFER] }]), await pointOver(shelf.target('Bolt')), 1);
  await expect(shelf.results).toContainText('Stored in Clients/Bolt');
  await expect(shelf.aimedAt).toHaveCount(0);
  expect(intray.stored()).toContain('Clients/Bolt/2025-03-02 Offer for March/offer.pdf');

  await drop(intray, offerOf([]), await pointOver(shelf.target('Acme')), 1);
  await expect(shelf.results).toHaveText(/^That drop held no files/);

  await intray.page.evaluate(() => window.intray.request('set-preferences', { useChromiumDrops: true }));
  await expect.poll(wrapped).toBe(0);
});

test('a link from a browser is said to be only a link, however it comes', async ({ unstarted: intray }) => {
  await launch(intray);
  const link = (name) => `[InternetShortcut]\r\nURL=https://example.com/${name}\r\n`;
  await drop(intray, offerOf([{ name: 'Contract.pdf.url', chunks: [link('Contract.pdf')] }]));
  await expect(intray.detail).toContainText('Only the link was stored, not the document');
  await intray.drop(intray.write('Terms.url', link('Terms.pdf')));
  await expect(intray.activity.getByText('Only the link was stored, not the document')).toHaveCount(2);
  await (await intray.drag([], { items: [{ mimeType: 'text/uri-list', data: 'https://example.com/a.pdf' }] })).drop();
  await expect(intray.notices).toContainText('only a link, so nothing was stored');
});

test('Check Outlook drag reports either route, without names', async ({ unstarted: intray }) => {
  await launch(intray);
  await intray.menu('check-drag');
  await expect(intray.dialog).toContainText('Direct drops from Outlook are on');
  async function copyReport() {
    await intray.button('Copy the report').click();
    await expect(intray.button('Copied')).toBeVisible();
    const report = await intray.app.evaluate(({ clipboard }) => clipboard.readText());
    expect(report).not.toMatch(/offer\.|March|example|salaries|intray-e2e/i);
    return report.replace(/\d+ ms/g, 'N ms');
  }

  const formats = ['FileGroupDescriptorW (memory)', 'FileContents (stream, storage)'];
  await intray.app.evaluate(
    (_, formats) => globalThis.outlook.enter({ formats, isTaken: true, isAsynchronous: false, allowsCopy: true }),
    formats,
  );
  const denied = { name: 'Salaries.pdf', error: 'Access is denied (Windows error 0x80070005)' };
  await drop(intray, offerOf([{ name: 'Offer for March.msg', chunks: [OFFER] }, denied]));
  await expect(intray.dialog).toContainText('failed');
  expect((await copyReport()).split('\nSystem\n  Intray ')[0].split('\n')).toEqual([
    'Formats offered',
    ...formats.map((format) => `  ${format}`),
    'Route',
    '  Read by Intray, as virtual files',
    '  The source is synchronous',
    'Timings',
    '  The window waited N ms',
    '  Files listed after N ms',
    '  Last result after N ms',
    'Result',
    '  failed: unreadable, Windows error 0x80070005',
    `  stored: message, ${OFFER.length.toLocaleString('en-US')} bytes, 1 attachment, ok`,
  ]);

  const session = await intray.page.context().newCDPSession(intray.page);
  const data = { items: [], files: [intray.write('offer.msg', OFFER)], dragOperationsMask: 1 };
  const send = (type) => session.send('Input.dispatchDragEvent', { type, data, x: 300, y: 200 });
  await send('dragEnter');
  await expect(intray.dialog.locator('[data-over=true]')).toBeVisible();
  await send('dragOver');
  await send('drop');
  await expect(intray.dialog).toContainText('duplicate: message');
  expect(await copyReport()).toMatch(
    /^Formats in the page\n {2}Files\nRoute\n {2}Left to Chromium, which delivered 1 file\n/,
  );
});

test("new Outlook's files are in the library by the time it may delete them", async ({ unstarted: intray }) => {
  await launch(intray);
  const bytes = randomBytes(3 * MIB);
  await drop(intray, { paths: [intray.write('report.bin', bytes)] });
  expect(intray.read('report.bin').equals(bytes)).toBe(true);
});

test('neither an empty drop nor a count that lies ends in silence', async ({ unstarted: intray }) => {
  await launch(intray);
  await drop(intray, offerOf([]));
  await expect(intray.notices).toContainText('That drop held no files.');
  await drop(intray, offerOf([{ name: 'a.txt', chunks: ['a'] }], { count: 3 }));
  await expect(intray.summary).toHaveText('1 failed, 1 stored');
  await expect(intray.activity).toContainText('announced 2 more than it listed');
});

test('Ctrl+V stores a copied message', async ({ unstarted: intray }) => {
  await launch(intray);
  const copied = offerOf([{ name: 'Minutes.msg', chunks: [buildMsg({ subject: 'Minutes' })] }]);
  await intray.app.evaluate(async ({ clipboard }, copied) => {
    await clipboard.writeText('From\tSubject');
    globalThis.outlook.clipboard = copied;
  }, copied);
  await intray.paste();
  await expect(intray.row('Minutes')).toBeVisible();
});

test('after a crash during a drop, the window says that it is in compatibility mode', async ({ unstarted: intray }) => {
  await launch(intray);
  await intray.app.evaluate(() => globalThis.outlook.listeners[0].onDrag(true));
  const closed = intray.app.waitForEvent('close');
  process.kill(await intray.app.evaluate(() => process.pid), 'SIGKILL');
  await closed;

  await intray.launch({ appFolder });
  await expect(intray.notices).toContainText('closed unexpectedly during a drop');
  expect(await isWrapped(intray)).toBe(false);
});

test('the setting removes the wrapper at once', async ({ unstarted: intray }) => {
  await launch(intray);
  await intray.page.evaluate(() => window.intray.request('set-preferences', { useChromiumDrops: true }));
  await expect.poll(() => isWrapped(intray)).toBe(false);
});

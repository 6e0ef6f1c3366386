import { mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { migrate } from '../../../../../electron/engine/catalogue/migrations/migrate.ts';
import { openSqlite } from '../../../../../electron/engine/catalogue/sqlite/open.ts';
import { CATALOGUE_FILE } from '../../../../../electron/engine/layout.ts';
import { buildPdf, buildPdfOfPages } from '../../../../support/document-fixtures.ts';
import { buildEml } from '../../../../support/eml-fixture.ts';
import { openEngine } from '../../../../support/open-engine.ts';
import { filesMentioning } from '../../../../support/raw-search.ts';
import { RELEASES } from '../../../../support/released.ts';
import { buildScan, drawLines, pngOf, scannedPage, tiffOf } from '../../../../support/scan-fixtures.ts';
import { Workspace } from '../../../../support/workspace.ts';

const typed = (text, y = 400, mode = 0) => `BT /F1 12 Tf ${mode} Tr 100 ${y} Td (${text}) Tj ET`;
const white = (width, height) => ({ width, height, pixels: new Uint8Array(width * height).fill(255) });

function open(workspace?) {
  const engine = openEngine(workspace);
  return {
    ...engine,
    async store(name, bytes) {
      const id = await engine.add(name, await bytes);
      await engine.run('read-text');
      return id;
    },
    async ocr(job = {}) {
      const results = [];
      await engine.run('ocr', job, { onReport: ({ type, result }) => type === 'scan' && results.push(result) });
      return results;
    },
    find: async (query) => Array.from(await engine.run('list', { query }), ({ name }) => name).sort(),
  };
}

function inCatalogue(workspace, use) {
  const database = openSqlite(join(workspace.library, CATALOGUE_FILE), {});
  try {
    return use(database);
  } finally {
    database.close();
  }
}

test('a PDF is read where it has no text, and keeps its pages in order, until it is erased', async () => {
  const { workspace, store, run, ocr, item, find, expectSound } = open();
  const hidden = await drawLines('Never looked at');
  const id = await store(
    'mixed.pdf',
    buildPdfOfPages([
      typed('Typed cover'),
      scannedPage(await drawLines('Scanned marzipan deliv-\nery')),
      scannedPage(hidden, typed('Recognised before', 20, 3)),
      scannedPage(await drawLines('Stamped page'), typed('Envelope 4711', 20)),
      scannedPage(hidden, typed('Typed over a picture')),
    ]),
  );
  expect([(await item(id)).scan, await find('cover'), await find('marzipan')]).toEqual(['waiting', ['mixed.pdf'], []]);

  expect(await ocr()).toEqual([{ id, outcome: 'read', path: (await item(id)).path, pages: 2, words: 6, warnings: [] }]);
  const text = async () => (await run('preview-text', id)).text.split(/\n+/);
  const lines = ['Typed cover', 'Scanned marzipan delivery', 'Recognised before', 'Stamped page', 'Envelope 4711'];
  expect(await text()).toEqual([...lines, 'Typed over a picture']);
  expect((await run('scanned-pages', id)).map(({ page, boxes }) => [page, boxes.length / 4])).toEqual([
    [1, 4],
    [3, 2],
  ]);

  inCatalogue(workspace, (database) => database.exec('INSERT INTO unread_texts (number) SELECT number FROM items'));
  await run('read-text');
  expect([(await item(id)).scan, await run('waiting-pages'), await find('marzipan')]).toEqual([
    'read',
    0,
    ['mixed.pdf'],
  ]);
  await expectSound();

  await run('remove', [id]);
  await run('empty-trash');
  expect(filesMentioning(workspace.library, 'arzipan')).toEqual([]);
});

test('icons, inline pictures and typed PDFs are no scans', async () => {
  const { store, items, run } = open();
  const attachments = [
    { name: 'banner.png', mediaType: 'image/png', bytes: pngOf(white(600, 200)), contentId: 'banner' },
    { name: 'icon.png', mediaType: 'image/png', bytes: pngOf(white(128, 128)) },
    { name: 'typed.pdf', bytes: buildPdf('Offer\f') },
    { name: 'photo.png', mediaType: 'image/png', bytes: pngOf(white(600, 201)) },
  ];
  await store('mail.eml', buildEml({ subject: 'Pictures', html: '<img src="cid:banner">', attachments }));
  expect((await items()).filter(({ scan }) => scan).map(({ name }) => name)).toEqual(['photo.png']);
  expect(await run('waiting-pages')).toBe(1);
});

test('a search narrows it, the trash waits, a missing file stays queued, and --again reads anew', async () => {
  const { store, run, ocr, find, idOf, item, inLibrary } = open();
  const bytes = await buildScan('Grüße für Jürgen');
  await store('mail.eml', buildEml({ subject: 'Greetings', attachments: [{ name: 'card.png', bytes }] }));
  const [removed, missing] = [
    await store('a.png', pngOf(white(300, 300))),
    await store('b.png', pngOf(white(300, 301))),
  ];
  expect(await ocr({ query: 'greetings', language: 'en' })).toMatchObject([{ id: await idOf('card.png') }]);
  expect(await find('grüße')).toEqual([]);
  expect(await ocr({ query: 'greetings', language: 'de' })).toEqual([]);
  await ocr({ query: 'greetings', language: 'de', again: true });
  expect(await find('grüße')).toEqual(['card.png']);

  await run('remove', [removed]);
  renameSync(inLibrary((await item(missing)).path), inLibrary('elsewhere'));
  expect(await ocr()).toMatchObject([{ id: missing, outcome: 'failed', error: { code: 'not-found' } }]);
  expect((await item(missing)).scan).toBe('waiting');
  await run('restore', [removed]);
  expect(await ocr()).toMatchObject([{ id: removed, outcome: 'read', words: 0 }]);
});

test('what is past a limit gets a warning, and holds up no other page', async () => {
  const { store, ocr, item, run, find } = open();
  const huge = { ...white(1, 1), tags: { 256: 9000, 257: 9000 } };
  const partly = await store('partly.tif', tiffOf([huge, await drawLines('Second page')]));
  const wholly = await store('wholly.tif', tiffOf([huge]));
  expect(await ocr()).toMatchObject([
    { id: wholly, outcome: 'failed', error: { message: expect.stringMatching(/wholly\.tif.*51 million pixels/) } },
    { id: partly, outcome: 'read', warnings: [expect.stringMatching(/page 1: .*51 million pixels/)] },
  ]);
  expect([await item(wholly), await find('second')]).toMatchObject([
    { scan: 'failed', status: 'partial' },
    ['partly.tif'],
  ]);

  const long = await store('long.tif', tiffOf(Array(1002).fill({ ...white(1, 1), tags: { 256: 300, 257: 300 } })));
  expect(await run('waiting-pages')).toBe(1000);
  expect((await item(long)).warnings).toEqual([expect.stringMatching(/from page 1001 on: .*1,000 scanned pages/)]);
});

test('after a kill it goes on with the page that it was at', async () => {
  const workspace = new Workspace();
  const words = ['apricot', 'blueberry', 'coconut', 'damson'];
  const pages = await Promise.all(words.map((word) => drawLines(`Fresh ${word} jam`)));
  await workspace.json('add', workspace.write('fax.tif', tiffOf(pages)));
  const rows = () => inCatalogue(workspace, (database) => database.prepare('SELECT * FROM scanned_pages').all());
  const { child, finished } = workspace.start(['ocr']);
  await expect.poll(() => rows()[1].attempts, { interval: 10, timeout: 60_000 }).toBe(1);
  child.kill('SIGKILL');
  await finished;
  expect(await workspace.items()).toMatchObject([{ scan: 'waiting' }]);

  expect(await workspace.json('ocr')).toMatchObject({ status: 0, stderr: '', lines: [{ pages: 4, words: 12 }] });
  expect(rows()[0].attempts).toBe(1);
  expect((await workspace.json('list', words.join(' '))).lines).toMatchObject([{ scan: 'read' }]);
});

test('the scans of an imported and of a rebuilt library wait again', async () => {
  const { workspace, store, ocr } = open();
  await store('blank.png', pngOf(white(300, 300)));
  await ocr();
  await workspace.json('export', 'all.zip', '--format', 'zip');
  const other = new Workspace();
  await other.json('import', workspace.path('all.zip'));
  expect(await other.items()).toMatchObject([{ scan: 'waiting' }]);
  rmSync(join(other.library, CATALOGUE_FILE));
  await other.json('rebuild');
  expect(await other.items()).toMatchObject([{ scan: 'waiting' }]);
});

test('a scan that the release stored is found, and "add" does not wait for that', async () => {
  const workspace = RELEASES[0].unpack();
  workspace.write('library/old.png', await buildScan('Forty walnut cabinets'));
  inCatalogue(workspace, (database) => {
    database.exec(`
      UPDATE items SET path = 'old.png', path_key = 'OLD.PNG', name = 'old.png', media_type = 'image/png'
      WHERE name = 'ledger.txt'`);
    const awaited = () => database.prepare('SELECT number FROM unread_texts').pluck().all();
    const before = awaited();
    migrate(database);
    expect(awaited()).toEqual(before);
  });
  const { ocr, find } = open(workspace);
  expect(await ocr()).toMatchObject([{ path: 'old.png', outcome: 'read' }]);
  expect(await find('forty walnut cabinets')).toEqual(['old.png']);
});

test('a rule with words waits for a scan and acts once, and the others do not wait', async () => {
  const { workspace, store, run, ocr, item, idOf } = open();
  mkdirSync(workspace.path('out'));
  const rule = (...args) => workspace.json('rule', 'add', ...args);
  await rule('Invoices', '--query', 'invoice', '--to', 'Invoices', '--tag', 'Due');
  await rule('Not invoices', '--query', 'type:png -invoice', '--tag', 'Photo');
  await rule('Pictures', '--query', 'type:png', '--to', 'Pictures', '--copy-to', workspace.path('out'));
  const attachments = [{ name: 'scan.png', bytes: await buildScan('Invoice for March') }];
  const mail = await store('mail.eml', buildEml({ subject: 'From the copier', attachments }));
  const photo = await store('photo.png', pngOf(white(300, 300)));
  const state = async () => [await item(mail), await item(await idOf('scan.png')), await item(photo)];
  const within = (folder) => expect.stringMatching(`^${folder}/`);

  await run('run-rules');
  expect(await state()).toMatchObject([{ path: within('Pictures') }, { tags: [] }, { tags: [] }]);
  rmSync(workspace.path('out/scan.png'));
  await ocr();
  await run('run-rules');
  expect(await state()).toMatchObject([
    { path: within('Invoices') },
    { tags: ['Due'] },
    { path: within('Pictures'), tags: ['Photo'] },
  ]);
  expect(readdirSync(workspace.path('out'))).toEqual(['photo.png']);
});

test('watch reads the scans that it stores', async () => {
  const workspace = new Workspace();
  workspace.write('inbox/note.png', await buildScan('Forty walnut cabinets'));
  const { child, finished } = workspace.start(['watch', 'inbox', '--settle', '0.1', '--json']);
  const found = async () => (await workspace.json('list', 'walnut')).lines;
  await expect.poll(found, { timeout: 60_000, interval: 500 }).toMatchObject([{ scan: 'read' }]);
  child.kill('SIGKILL');
  expect((await finished).lines).toMatchObject([{ outcome: 'stored' }]);
});

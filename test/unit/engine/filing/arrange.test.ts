import { posix } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readStoredMessage } from '../../../../electron/engine/ingest/unpack/read-message.ts';
import { buildPdf } from '../../../support/document-fixtures.ts';
import { buildEml } from '../../../support/eml-fixture.ts';
import { hostileName } from '../../../support/hostile-names.ts';
import { rtfProperty } from '../../../support/mapi-reading.ts';
import { buildMsg } from '../../../support/msg-fixture.ts';
import { openLibrary } from '../../../support/open-library.ts';
import { expectPortable } from '../../../support/portable-path.ts';

const PNG = Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex');
const date = new Date(2026, 11, 18, 12);

test('a message is filed under its date and subject, with its parts beside it', async () => {
  const { store, workspace } = openLibrary();
  const attachments = [
    { name: 'offer.pdf', bytes: buildPdf('First') },
    { name: 'OFFER.pdf', bytes: buildPdf('Second'), contentId: 'pdf' },
    { name: 'image001.png', bytes: PNG, contentId: 'logo' },
    {
      name: 'FW: Price list',
      message: { subject: 'FW: Price list', attachments: [{ name: 'prices.csv', bytes: 'a,b' }] },
    },
    { bytes: buildPdf('Nameless'), name: '' },
  ];
  const html = '<img src="cid:logo"><a href="cid:pdf">offer</a>';
  const items = await store('Offer for March.msg', buildMsg({ subject: 'Offer for March', date, html, attachments }));

  const folder = '2026/12/2026-12-18 Offer for March';
  expect(items.map(({ name, path, inline }) => [name, posix.relative(folder, path), inline])).toEqual([
    ['Offer for March.msg', 'Offer for March.msg', false],
    ['offer.pdf', 'offer.pdf', false],
    ['OFFER.pdf', 'OFFER (2).pdf', false],
    ['image001.png', 'inline/image001.png', true],
    [expect.stringMatching(/^FW: Price list/), 'FW Price list/FW Price list.msg', false],
    ['prices.csv', 'FW Price list/prices.csv', false],
    ['attachment.pdf', 'attachment.pdf', false],
  ]);
  expect(workspace.visibleFiles()).toEqual(items.map(({ path }) => path).sort());
});

test('HTML that only an RTF body holds decides which images are inline, and is there for the preview', async () => {
  const { store, library } = openLibrary();
  const spec = { text: 'Plain', properties: [rtfProperty('{\\rtf1\\fromhtml1{\\*\\htmltag <img src="cid:logo">}}')] };
  const [, image] = await store(
    'a.msg',
    buildMsg({ ...spec, attachments: [{ name: 'a.png', bytes: PNG, contentId: 'logo' }] }),
  );
  const [bare] = await store('b.msg', buildMsg(spec));
  expect(image.inline).toBe(true);
  expect((await readStoredMessage(library, bare.id)).html).toBe('<img src="cid:logo">');
});

test('two messages with one time and subject get a folder each, whatever the case', async () => {
  const { store } = openLibrary();
  const [first] = await store('a.eml', buildEml({ subject: 'Minutes', date, text: 'one' }));
  const [second] = await store('a.eml', buildEml({ subject: 'MINUTES', date, text: 'two' }));
  expect([first.path, second.path]).toEqual([
    '2026/12/2026-12-18 Minutes/a.eml',
    '2026/12/2026-12-18 MINUTES (2)/a.eml',
  ]);
});

test('loose files of one name are numbered in the order given', async () => {
  const { add, library } = openLibrary();
  const results = await add(
    ['a.tar.gz', 'a (3).tar.gz', 'A.tar.gz', 'a.tar.gz'].map((name, index) => [name, `${index}`]),
  );
  const names = results.map(({ id }) => posix.basename(library.items.get(id).path));
  expect(names).toEqual(['a.tar.gz', 'a (3).tar.gz', 'A (2).tar.gz', 'a (4).tar.gz']);
});

test('deep forwards flatten instead of overflowing the path', async () => {
  const { store } = openLibrary();
  const subject = `FW: ${'a rather long subject '.repeat(8)}`;
  let message = { subject, attachments: [{ name: 'innermost.txt', bytes: 'found' }] };
  for (let level = 0; level < 20; level++) message = { subject, attachments: [{ name: subject, message }] };
  const items = await store('deep.msg', buildMsg(message));
  expect(items.map(({ status }) => status)).toEqual(Array(22).fill('ok'));
  expect(items.at(-1).path).toMatch(/\/innermost\.txt$/);
  for (const { path } of items) expectPortable(path);
});

test('whatever the names, every item gets a portable path of its own', async () => {
  const { add, library, workspace } = openLibrary();
  const { message } = fc.letrec((tie) => ({
    message: fc.record({
      subject: hostileName,
      attachments: fc.array(
        fc.oneof(
          { maxDepth: 3 },
          fc.record({ name: hostileName, bytes: fc.string() }),
          fc.record({ name: hostileName, message: tie('message') }),
        ),
        { maxLength: 4 },
      ),
    }),
  }));
  const messages = fc.sample(
    fc.tuple(
      hostileName,
      message.map((spec) => buildMsg({ ...spec, date })),
    ),
    80,
  );
  const files = fc.sample(hostileName, 200).map((name, index) => [name, `${index}`]);
  expect((await add([...messages, ...files])).filter(({ error }) => error)).toEqual([]);

  const paths = [...library.items.newestFirst({ allDepths: true })].map(({ path }) => path);
  for (const path of paths) expectPortable(path);
  expect(new Set(paths.map((path) => path.toLowerCase())).size).toBe(paths.length);
  expect(workspace.visibleFiles()).toEqual(paths.sort());
});

import { expect, test } from 'vitest';
import { Budget } from '../../../../electron/engine/ingest/unpack/budget.ts';
import { saltedBlob } from '../../../support/blob-fixture.ts';
import { buildEml } from '../../../support/eml-fixture.ts';
import { buildMsg } from '../../../support/msg-fixture.ts';
import { openLibrary } from '../../../support/open-library.ts';

function nested(levels) {
  const header = 'From: a@example.com\r\nSubject: Level\r\nMIME-Version: 1.0\r\n';
  return `${`${header}Content-Type: message/rfc822\r\n\r\n`.repeat(levels - 1)}${header}\r\nThe end.`;
}

test('32 levels are unpacked in full', async () => {
  const items = await openLibrary().store('deep.eml', nested(32));
  expect(items.map(({ status }) => status)).toEqual(Array(32).fill('ok'));
});

test('endless nesting stops at the limit, and the input says so', async () => {
  const { store, workspace } = openLibrary();
  const items = await store('endless.eml', nested(5000));
  expect(items).toHaveLength(33);
  expect(items[0]).toMatchObject({ status: 'partial', warnings: [expect.stringContaining('32 levels')] });
  expect(workspace.read(items[0]).toString()).toBe(nested(5000));
});

test('a message with too many parts keeps the first 10,000', async () => {
  const attachments = Array.from({ length: 10_050 }, (_, index) => ({ name: 'image.bin', bytes: `${index}` }));
  const items = await openLibrary().store('many.eml', buildEml({ attachments }));
  expect(items[0]).toMatchObject({ status: 'partial', warnings: [expect.stringContaining('10,000 parts')] });
  expect(items).toHaveLength(10_001);
  expect(items.at(-1).path).toMatch(/\/image \(10000\)\.bin$/);
});

test.each([
  [1000, 256],
  [8 * 2 ** 20, 512],
])('a message of %i bytes may unpack to %i MiB', (size, mebibytes) => {
  const budget = new Budget(size);
  const part = Buffer.alloc(2 ** 20);
  for (let spent = 0; spent < mebibytes; spent++) budget.spend(part);
  expect(() => budget.spend(Buffer.alloc(1))).toThrow(`limit of ${mebibytes} MiB`);
});

test('a message that cannot be parsed is kept whole, and the batch goes on', async () => {
  const { add, library, workspace } = openLibrary();
  const cut = buildMsg({ subject: 'Cut' }).subarray(0, 700);
  const [first, second] = await add([
    ['cut.msg', cut],
    ['good.msg', buildMsg({ subject: 'Good' })],
  ]);
  expect(library.items.get(first.id)).toMatchObject({
    kind: 'message',
    status: 'partial',
    warnings: [expect.any(String)],
  });
  expect(workspace.read(library.items.get(first.id))).toEqual(cut);
  expect(library.items.get(second.id)).toMatchObject({ status: 'ok', subject: 'Good' });
});

test('a blob that kept the name of the message inside it is locked, not damaged', async () => {
  const [item] = await openLibrary().store('offer.msg', saltedBlob(buildMsg()));
  expect(item).toMatchObject({ kind: 'file', status: 'locked' });
});

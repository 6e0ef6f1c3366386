import { expect, test, vi } from 'vitest';
import { streamInput } from '../../../../../electron/engine/ingest/sources/input.ts';
import { buildEml, buildMbox } from '../../../../support/eml-fixture.ts';
import { openLibrary } from '../../../../support/open-library.ts';
import { buildTar, buildZip } from '../../../../support/packed-fixtures.ts';
import { verified } from '../../../../support/verified.ts';

const COUNT = 40;
const mailWithZip = (index) =>
  buildEml({
    subject: `Order ${index}`,
    attachments: [
      { name: 'order.zip', bytes: buildZip({ 'order.txt': `${index}`, 'in.zip': buildZip({ deep: 'x' }) }) },
    ],
  });
const mails = Array.from({ length: COUNT }, (_, index) => mailWithZip(index));
const lineage = (items) => items.map(({ name, status }) => `${name} ${status}`).slice(1);
const UNPACKED = ['order.zip ok', 'order.txt ok', 'in.zip ok', 'deep ok'];

test('the archives in a mailbox share their commits, at each depth', async () => {
  const { library, store } = openLibrary();
  const writes = vi.spyOn(library, 'write');
  const [mailbox] = await store('orders.mbox', buildMbox(mails));

  const messages = library.items.childrenOf(mailbox.id);
  expect(messages.map(({ id }) => lineage(library.items.treeOf(id)))).toEqual(Array(COUNT).fill(UNPACKED));
  expect(writes.mock.calls.length).toBeLessThan(COUNT);
  expect((await verified(library)).findings).toEqual([]);
});

test('each input is reported in order, and only when all that it holds is unpacked', async () => {
  const { library, ingest } = openLibrary();
  const inputs = mails.map((bytes, index) => streamInput({ name: `${index}.eml`, chunks: [bytes] }));
  const seen = [];
  await ingest.add(inputs, { onResult: ({ source, id }) => seen.push([source, lineage(library.items.treeOf(id))]) });
  expect(seen).toEqual(inputs.map(({ source }) => [source, UNPACKED]));
});

test('archives with one name but for their extension get a folder each, and a damaged one spoils no other', async () => {
  const { add, library, workspace } = openLibrary();
  const results = await add(
    [
      ['a.zip', buildZip({ 'from zip': '1' })],
      ['cut.zip', buildZip({ lost: 'x'.repeat(99) }).subarray(0, 36)],
      ['A.tar', await buildTar({ 'from tar': '2' })],
    ],
    { to: 'In' },
  );
  expect(results.map(({ id }) => library.items.get(id).status)).toEqual(['ok', 'partial', 'ok']);
  expect(workspace.visibleFiles()).toEqual([
    'In/A (2)/from tar',
    'In/A.tar',
    'In/a.zip',
    'In/a/from zip',
    'In/cut.zip',
  ]);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bufferContent } from '../../../../../electron/engine/bytes/content.ts';
import { writeCompoundFile } from '../../../../../electron/engine/formats/compound-file/write-compound-file.ts';
import { isMsg } from '../../../../../electron/engine/formats/msg/structure.ts';
import { noise } from '../../../../support/blob-fixture.ts';
import { entryOffset, overwritesOf, storageOf, VARIED_MESSAGE } from '../../../../support/mapi-reading.ts';
import { buildMsg } from '../../../../support/msg-fixture.ts';

const EMBEDDED = { '__properties_version1.0': 'x', '__substg1.0_0037001F': 'x' };
const fileOf = (tree) => writeCompoundFile(storageOf(tree));

function withRootLeadingNowhere(file) {
  file.writeInt32LE(9999, entryOffset(file, 'Root Entry') + 76);
  return file;
}

test.each([
  ['a message', true, buildMsg(VARIED_MESSAGE)],
  ['a message whose tree is broken', true, withRootLeadingNowhere(buildMsg(VARIED_MESSAGE))],
  ['a message cut in its directory', true, buildMsg(VARIED_MESSAGE).subarray(0, 2100)],
  ['a Word file that holds a message', false, fileOf({ WordDocument: 'x', ObjectPool: { _1: EMBEDDED } })],
  ['an Excel file that holds a message', false, fileOf({ Workbook: 'x', MBD01: EMBEDDED })],
  ['the same with a broken tree', false, withRootLeadingNowhere(fileOf({ Workbook: 'x', MBD01: EMBEDDED }))],
  ['another compound file that holds a message', false, fileOf({ Other: 'x', Inner: EMBEDDED })],
  ['no compound file', false, noise(2000)],
  ['nothing', false, Buffer.alloc(0)],
])('%s: %s', async (_, expected, bytes) => {
  expect(await isMsg(bufferContent(bytes))).toBe(expected);
});

test('reads only a few sectors of a large file', async () => {
  const content = bufferContent(buildMsg({ attachments: [{ name: 'large', bytes: Buffer.alloc(20_000_000) }] }));
  let total = 0;
  const read = (position, length) => {
    total += length;
    return content.read(position, length);
  };
  expect([await isMsg({ ...content, read }), total < 10_000]).toEqual([true, true]);
});

test('answers for any damaged file', async () => {
  const answers = async (bytes) => typeof (await isMsg(bufferContent(bytes))) === 'boolean';
  await fc.assert(fc.asyncProperty(overwritesOf(fileOf({ a: 'x', b: EMBEDDED })), answers), { numRuns: 500 });
});

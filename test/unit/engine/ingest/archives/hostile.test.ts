import { truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { runSevenZip } from '../../../../../electron/engine/ingest/seven-zip/run.ts';
import { noise } from '../../../../support/blob-fixture.ts';
import { buildEml } from '../../../../support/eml-fixture.ts';
import { openLibrary } from '../../../../support/open-library.ts';
import { build7z, buildRar, buildTar, buildZip } from '../../../../support/packed-fixtures.ts';
import { sha256, Workspace } from '../../../../support/workspace.ts';

const FILES = { 'a.bin': noise(40_000, 'a'), 'b.bin': noise(40_000, 'b'), 'c.bin': noise(40_000, 'c') };
const partial = (words) => ({ status: 'partial', warnings: expect.arrayContaining([expect.stringContaining(words)]) });

test.each([
  ['a.zip', () => buildZip(FILES), 2],
  ['a.zip', () => buildZip(FILES, { streamed: true }), 2],
  ['a.rar', () => buildRar(FILES), 2],
  ['a.tar', () => buildTar(FILES), 2],
  ['a.tgz', async () => gzipSync(await buildTar(FILES)), 2],
  ['a.7z', () => build7z(FILES), 0],
])('%s that is cut short is partial, and gives its whole members (%#)', async (name, build, count) => {
  const [archive, ...members] = await openLibrary().store(name, (await build()).subarray(0, 100_000));
  expect(archive).toMatchObject(partial('cut short'));
  expect(members.map((item) => item.sha256)).toEqual(Object.values(FILES).slice(0, count).map(sha256));
});

test('a damaged member is named and left out, and the others are stored', async () => {
  const { store } = openLibrary();
  const entries = [
    { name: 'crc.txt', bytes: 'a', crc: 1 },
    { name: 'liar.txt', bytes: Buffer.alloc(9e6), size: 9 },
  ];
  const zip = await store('a.zip', buildZip([...entries, { name: 'good.txt', bytes: 'good' }]));
  expect(zip).toMatchObject([
    { status: 'partial', warnings: entries.map(({ name }) => expect.stringContaining(name)) },
    { name: 'good.txt' },
  ]);
  const rar = await store('b.rar', buildRar(FILES).fill(0, 60_000, 60_010));
  expect(rar).toMatchObject([partial('b.bin could not'), { name: 'a.bin' }, { name: 'c.bin' }]);
  expect(await store('c.zip', noise(999))).toMatchObject([partial('not that of an archive')]);
});

test('a bomb is not unpacked, but a small file beside it is, and the message that it came in says so', async () => {
  const bombs = [1, 2, 3].map((name) => ({ name: `${name}.bin`, bytes: 'x', size: 300 * 2 ** 20 }));
  const attachments = [{ name: 'a.zip', bytes: buildZip([...bombs, { name: 'note.txt', bytes: 'note' }]) }];
  const limit = partial('limit of 512 MiB');
  expect(await openLibrary().store('a.eml', buildEml({ attachments }))).toMatchObject([
    limit,
    limit,
    { name: 'note.txt' },
  ]);
});

test('too many entries, and entries that share their bytes, are not unpacked at all', async () => {
  const { store } = openLibrary();
  const many = Array.from({ length: 10_001 }, (_, index) => ({ name: `${index}` }));
  expect(await store('a.zip', buildZip(many))).toMatchObject([partial('limit of 10,000 entries')]);
  const shared = [undefined, 0, 0].map((at, index) => ({ name: `${index}`, bytes: 'shared', at }));
  expect(await store('b.zip', buildZip(shared))).toMatchObject([partial('share the same bytes')]);
});

test('nested archives share one allowance, and none is left unfinished', async () => {
  const { store, library } = openLibrary();
  let zip = buildZip({ 'leaf.txt': 'leaf' });
  for (let level = 0; level < 7; level += 1) zip = buildZip({ 'a.zip': zip, 'b.zip': zip });
  const [outermost, ...inner] = await store('bomb.zip', zip);
  expect(outermost).toMatchObject(partial('limit of 100 archives inside it'));
  expect([inner.length, library.items.unfinishedMailboxes()]).toEqual([202, []]);
});

test('an archive that holds itself is unpacked once', async () => {
  const { add, ingest, library } = openLibrary();
  const inner = buildZip({ 'a.txt': 'a' });
  const [{ id }] = await add([['quine.zip', buildZip({ 'quine.zip': inner })]], { noUnpack: true });
  // A real one takes a program to make. All that Intray sees of it is a member with the archive's own hash.
  library.write(() => library.catalogue.sql('UPDATE items SET sha256 = ?').run(sha256(inner)));
  await ingest.unpack(id);
  expect(library.items.treeOf(id)).toMatchObject([partial('copy of itself'), partial('copy of itself')]);
});

test('7-Zip is ended when it is silent for too long', async () => {
  // Hashing this takes seconds. A thread that is kept from an earlier test can list an archive within any limit.
  const file = new Workspace().write('zeros', '');
  truncateSync(file, 2 ** 30);
  const lines = runSevenZip(file, ['h', '-scrcSHA256'], { silenceMs: 1 });
  await expect(lines.next()).rejects.toThrow('without progress');
});

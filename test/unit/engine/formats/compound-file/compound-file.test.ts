import msgreader from '@kenjiuno/msgreader';
import CFB from 'cfb';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readCompoundFile } from '../../../../../electron/engine/formats/compound-file/read-compound-file.ts';
import { zeroUnusedSpace } from '../../../../../electron/engine/formats/compound-file/scrub.ts';
import { writeCompoundFile } from '../../../../../electron/engine/formats/compound-file/write-compound-file.ts';
import { noise } from '../../../../support/blob-fixture.ts';
import { entryOffset, storageOf, treeOf } from '../../../../support/mapi-reading.ts';
import { buildMsg, words32 } from '../../../../support/msg-fixture.ts';

const names = fc.stringMatching(/^[a-z日][a-z0-9_]{0,30}$/).filter((name) => !(name in {}));
const streams = fc
  .oneof(fc.constantFrom(0, 63, 64, 65, 4095, 4096, 4097), fc.nat(9000))
  .map((size) => noise(size, size));
const folderOf = (values) => fc.dictionary(names, values, { maxKeys: 6, noNullPrototype: true });
const trees = folderOf(fc.oneof(streams, folderOf(fc.oneof(streams, folderOf(streams)))));

const fileOf = (tree) => writeCompoundFile(storageOf(tree));
const startOf = (file, name) => file.readInt32LE(entryOffset(file, name) + 116);
/** The files here have one sector of allocation table, which comes first. */
const link = (file, sector, next) => file.writeInt32LE(next, 512 + 4 * sector);

test('any tree is read back as it was written', () => {
  fc.assert(
    fc.property(trees, (tree) => {
      const { root, fault } = readCompoundFile(fileOf(tree));
      expect([treeOf(root), fault]).toEqual([tree, null]);
    }),
    { numRuns: 40 },
  );
});

test('cfb finds the streams that were written, and no others', () => {
  const { FullPaths } = CFB.parse(fileOf({ a: 'A', inner: { b: 'B' } }));
  expect(FullPaths).toEqual(['Root Entry/', 'Root Entry/a', 'Root Entry/inner/', 'Root Entry/inner/b']);
});

test('a stream is found through the index sectors of a large file, without being copied', () => {
  const large = noise(16 * 1024 * 1024);
  const file = fileOf({ large });
  const bytes = readCompoundFile(file).root.streams.get('large').read();
  expect([bytes.equals(large), bytes.buffer === file.buffer]).toEqual([true, true]);
});

test('a stream in scattered sectors is joined in order', () => {
  const bytes = noise(4096);
  const file = fileOf({ data: bytes });
  const first = startOf(file, 'data');
  for (const [sector, next] of Object.entries({ 0: 2, 2: 1, 1: 3 })) link(file, first + Number(sector), first + next);
  const expected = [0, 2, 1, 3, 4, 5, 6, 7].map((sector) => bytes.subarray(sector * 512, (sector + 1) * 512));
  expect(treeOf(readCompoundFile(file).root)).toEqual({ data: Buffer.concat(expected) });
});

test('sectors of 4,096 bytes are read', () => {
  const small = fileOf({ data: noise(4096) });
  const header = Buffer.concat([small.subarray(0, 512)], 4096);
  header.writeUInt16LE(12, 30);
  const table = Buffer.concat([words32(-3, -2, -2), Buffer.alloc(4084, 0xff)]);
  const file = Buffer.concat([header, table, Buffer.concat([small.subarray(1024, 1536)], 4096), noise(4096)]);
  expect(treeOf(readCompoundFile(file).root)).toEqual({ data: noise(4096) });
});

test('storages nested without end do not overflow the stack', () => {
  let root = storageOf({});
  for (let level = 0; level < 15_000; level++) root = { streams: new Map(), storages: new Map([['a', root]]) };
  const file = writeCompoundFile(root);
  expect(writeCompoundFile(readCompoundFile(file).root).equals(file)).toBe(true);
});

test('a directory without end is read up to the limit', () => {
  const file = fileOf(Object.fromEntries(Array.from({ length: 300_000 }, (_, index) => [index, ''])));
  expect(readCompoundFile(file).fault).toContain('limit of 300,000 streams');
});

describe('damage is named, and spares the other streams', () => {
  const setField = (offset, value) => (file) => file.writeInt32LE(value, entryOffset(file, 'spoilt') + offset);
  test.each([
    ['a sector loop', 'loop', (file) => link(file, startOf(file, 'spoilt') + 2, startOf(file, 'spoilt'))],
    [
      'a loop after the last sector',
      'loop',
      (file) => link(file, startOf(file, 'spoilt') + 9, startOf(file, 'spoilt')),
    ],
    ['a loop in the chain of the directory', 'loop', (file) => link(file, file.readInt32LE(48), file.readInt32LE(48))],
    ['shared sectors', 'used twice', (file) => setField(116, startOf(file, 'sound'))(file)],
    ['a chain that ends early', 'broken', (file) => link(file, startOf(file, 'spoilt') + 2, -2)],
    ['a size of gigabytes', 'broken', setField(120, 0x7fffffff)],
    ['a start beyond the file', 'cut short', setField(116, 1_000_000)],
    ['an entry that leads back to the root', 'directory forms a loop', setField(72, 0)],
    ['an entry that leads nowhere', 'directory is damaged', setField(72, 1_000_000)],
  ])('%s', (_, cause, spoil) => {
    const file = fileOf({ a: 'small', sound: noise(5000), spoilt: noise(5000, 1) });
    spoil(file);
    const { root, fault } = readCompoundFile(file);
    expect(fault).toContain(cause);
    expect(treeOf(root)).toMatchObject({ a: Buffer.from('small'), sound: noise(5000) });
  });
});

describe('a file made in memory', () => {
  const SECRET = 'SECRET';
  const spec = {
    subject: 'Offer',
    text: 'Enclosed',
    attachments: [
      { name: 'large.bin', bytes: Buffer.alloc(4500, 'L') },
      { name: 'small.bin', bytes: Buffer.alloc(70, 'm') },
    ],
  };

  function dirtyFile() {
    const file = Buffer.concat([buildMsg(spec), Buffer.alloc(1024)]);
    const leak = (start, length) => file.fill(SECRET, start, start + length);
    leak(file.length - 1024, 1024);
    leak(file.indexOf('LLLL') + 4500, 108);
    leak(file.indexOf('mmmm') + 70, 58);
    leak(entryOffset(file, 'Root Entry') + 22, 42);
    const miniStreamEnd =
      512 * (startOf(file, 'Root Entry') + 1) + file.readInt32LE(entryOffset(file, 'Root Entry') + 120);
    const freeSlot = file.indexOf(Buffer.concat([Buffer.alloc(68), words32(-1, -1, -1)]));
    expect([miniStreamEnd % 512 > 0, freeSlot % 128]).toEqual([true, 0]);
    leak(miniStreamEnd, 64);
    leak(freeSlot, 128);
    return file;
  }

  test('is read in spite of garbage in its free slots', () => {
    const { root, fault } = readCompoundFile(dirtyFile());
    expect([treeOf(root), fault]).toEqual([treeOf(readCompoundFile(buildMsg(spec)).root), null]);
  });

  test('loses every leftover and nothing else, and then opens in cfb and msgreader', () => {
    const file = dirtyFile();
    zeroUnusedSpace(file);
    expect(file.equals(Buffer.concat([buildMsg(spec), Buffer.alloc(1024)]))).toBe(true);
    expect(CFB.parse(file).FileIndex.map(({ size }) => size)).toContain(4500);
    expect(new msgreader.default(file).getFileData().subject).toBe('Offer');
  });

  test.each([
    ['cut short', () => dirtyFile().subarray(0, 6000)],
    ['no compound file', () => noise(2000)],
  ])('is left alone when it is %s', (_, make) => {
    const file = make();
    zeroUnusedSpace(file);
    expect(file.equals(make())).toBe(true);
  });
});

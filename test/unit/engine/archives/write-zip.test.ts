import { closeSync, openSync, writeSync } from 'node:fs';
import { crc32, inflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readZip } from '../../../../electron/engine/archives/zip/read-zip.ts';
import { writeZip } from '../../../../electron/engine/archives/zip/write-zip.ts';
import { dataDescriptor } from '../../../../electron/engine/archives/zip/zip-records.ts';
import { bufferContent, collect } from '../../../../electron/engine/bytes/content.ts';
import { openFileContent } from '../../../../electron/engine/bytes/file-content.ts';
import { run } from '../../../support/archives.ts';
import { MIB, noise } from '../../../support/blob-fixture.ts';
import { sha256, Workspace } from '../../../support/workspace.ts';

const modified = new Date(2026, 2, 2, 9, 30);

/** Its chunks are really lent: the memory is spoiled as soon as the next is asked for. */
function file(path, bytes, mediaType = 'application/octet-stream') {
  async function* chunks() {
    for await (const chunk of bufferContent(bytes).chunks()) {
      const lent = Buffer.from(chunk);
      yield lent;
      lent.fill(0);
    }
  }
  return { path, size: bytes.length, modified, mediaType, chunks: chunks() };
}

test('files of every size come back, deflated only where that helps', async () => {
  const text = (size) => Buffer.from(noise(size).toString('hex').slice(0, size));
  const cases = [
    ...[0, 1].map((size) => [`tiny-${size}`, text(size), 'stor']),
    ...[5000, 200_000, MIB, MIB + 1, 11 * MIB].map((size) => [`text-${size}`, text(size), 'defN']),
    ...[100_000, MIB].map((size) => [`noise-${size}`, noise(size), 'stor']),
    // In blocks that are not compressed.
    ...[MIB + 1, 2 * MIB, 2 * MIB + 0xffff].map((size) => [`noise-${size}`, noise(size), 'defN']),
    ['photo', text(5000), 'stor', 'image/jpeg'],
  ];
  const zip = await collect(writeZip(cases.map(([path, bytes, , mediaType]) => file(path, bytes, mediaType))));
  const path = new Workspace().write('out.zip', zip);

  expect(run('unzip', ['-tq', path])).toContain('No errors');
  const listing = run('unzip', ['-Z', path]);
  for (const [name, , method] of cases) expect(listing).toContain(` ${method} 26-Mar-02 09:30 ${name}\n`);
  const read = [];
  const files = await readZip(bufferContent(zip), 'out.zip');
  for await (const file of files.list()) read.push(sha256(await collect(files.chunksOf(file))));
  expect(read).toEqual(cases.map(([, bytes]) => sha256(bytes)));
});

test('a reader that goes front to back, as Java does, finds the end and the checksum of every entry', async () => {
  const contents = [Buffer.alloc(0), noise(1000), noise(3 * MIB + 5), Buffer.alloc(3 * MIB, 'text'), noise(MIB)];
  const zip = await collect(writeZip(contents.map((bytes, index) => file(`${index}`, bytes))));
  expect(zip.length).toBeLessThan(4.02 * MIB);

  let at = 0;
  for (const bytes of contents) {
    const [isStreamed, isDeflated] = [zip.readUInt16LE(at + 6) & 8, zip.readUInt16LE(at + 8) === 8];
    expect(zip.readUInt32LE(at)).toBe(0x04034b50);
    expect(isDeflated || !isStreamed, 'only a deflated entry can have a data descriptor').toBe(true);
    const start = at + 30 + zip.readUInt16LE(at + 26) + zip.readUInt16LE(at + 28);
    const inflated = isDeflated && inflateRawSync(zip.subarray(start), { info: true });
    const length = inflated ? inflated.engine.bytesWritten : zip.readUInt32LE(at + 18);
    expect(sha256(inflated ? inflated.buffer : zip.subarray(start, start + length))).toBe(sha256(bytes));
    const facts = isStreamed ? start + length + 4 : at + 14;
    expect([0, 4, 8].map((offset) => zip.readUInt32LE(facts + offset))).toEqual([crc32(bytes), length, bytes.length]);
    at = start + length + (isStreamed ? 16 : 0);
  }
  expect(zip.readUInt32LE(at)).toBe(0x02014b50);
});

test.each([
  [2 ** 32 - 1, 16],
  [2 ** 32, 24],
])('an entry of %d bytes has a data descriptor of %d bytes, which is what Java expects', (size, length) => {
  expect(dataDescriptor({ size, storedSize: 1, crc: 0 })).toHaveLength(length);
  expect(dataDescriptor({ size: 1, storedSize: size, crc: 0 })).toHaveLength(length);
});

test('names are marked as UTF-8', async () => {
  const zip = await collect(writeZip([file('Größe/日本語.txt', Buffer.from('a'))]));
  for (const flags of [6, zip.indexOf('PK\x01\x02') + 8]) expect(zip.readUInt16LE(flags) & 0x800).toBe(0x800);
  expect(zip.includes('Größe/日本語.txt')).toBe(true);
});

test('more than 65,535 files make a ZIP64', async () => {
  const files = Array.from({ length: 66_000 }, (_, index) => file(`${index}`, Buffer.alloc(0)));
  const path = new Workspace().write('many.zip', await collect(writeZip(files)));
  expect(run('unzip', ['-tq', path])).toContain('No errors');
  expect(run('unzip', ['-Zt', path])).toContain('66000 files');
});

test('a file of more than 4 GiB, and one that follows it, make a ZIP64', async () => {
  const hole = Buffer.alloc(MIB);
  const huge = { path: 'huge', size: 4097 * MIB, modified, mediaType: 'video/mp4', chunks: Array(4097).fill(hole) };
  const path = new Workspace().path('huge.zip');
  const descriptor = openSync(path, 'w');
  let position = 0;
  for await (const chunk of writeZip([huge, file('after', Buffer.from('the end'))])) {
    if (chunk.buffer !== hole.buffer) writeSync(descriptor, chunk, 0, chunk.length, position);
    position += chunk.length;
  }
  closeSync(descriptor);

  expect(run('unzip', ['-p', path, 'after'])).toBe('the end');
  expect(run('unzip', ['-l', path])).toMatch(/4296015872 .* huge\n/);
  const content = await openFileContent(path);
  const entries = [];
  const files = await readZip(content, path);
  for await (const entry of files.list()) entries.push(entry);
  expect([entries[0].size, String(await collect(files.chunksOf(entries[1])))]).toEqual([huge.size, 'the end']);
  await content.close();
});

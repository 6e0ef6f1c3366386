import { closeSync, openSync, writeSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readZip } from '../../../../electron/engine/archives/zip/read-zip.ts';
import { writeZip } from '../../../../electron/engine/archives/zip/write-zip.ts';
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
    ...[100_000, 2 * MIB].map((size) => [`noise-${size}`, noise(size), 'stor']),
    ['photo', text(5000), 'stor', 'image/jpeg'],
  ];
  const zip = await collect(writeZip(cases.map(([path, bytes, , mediaType]) => file(path, bytes, mediaType))));
  const path = new Workspace().write('out.zip', zip);

  expect(run('unzip', ['-tq', path])).toContain('No errors');
  const listing = run('unzip', ['-Z', path]);
  for (const [name, , method] of cases) expect(listing).toContain(` ${method} 26-Mar-02 09:30 ${name}\n`);
  const read = [];
  for await (const entry of readZip(bufferContent(zip), 'out.zip')) read.push(sha256(await collect(entry.chunks())));
  expect(read).toEqual(cases.map(([, bytes]) => sha256(bytes)));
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
    if (chunk !== hole) writeSync(descriptor, chunk, 0, chunk.length, position);
    position += chunk.length;
  }
  closeSync(descriptor);

  expect(run('unzip', ['-p', path, 'after'])).toBe('the end');
  expect(run('unzip', ['-l', path])).toMatch(/4296015872 .* huge\n/);
  const content = await openFileContent(path);
  const entries = [];
  for await (const entry of readZip(content, path)) entries.push(entry);
  expect([entries[0].size, String(await collect(entries[1].chunks()))]).toEqual([huge.size, 'the end']);
  await content.close();
});

import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { collect } from '../../../../electron/engine/bytes/content.ts';
import { openFileContent } from '../../../../electron/engine/bytes/file-content.ts';
import { writeChunks } from '../../../../electron/engine/bytes/write-chunks.ts';
import { MIB, meteredContent, noise } from '../../../support/blob-fixture.ts';
import { sha256 } from '../../../support/workspace.ts';

const folder = mkdtempSync(join(tmpdir(), 'intray-'));
const path = join(folder, 'file');
afterAll(() => rmSync(folder, { recursive: true }));

const BYTES = noise(5 * MIB + 2);
const nearChunkEdge = fc
  .tuple(fc.nat(5), fc.integer({ min: -2, max: 2 }))
  .map(([mib, by]) => Math.max(0, mib * MIB + by));

async function write(chunks, options?) {
  const handle = await open(path, 'w');
  return writeChunks(handle, chunks, options).finally(() => handle.close());
}

test('a file gives any range, in chunks or at once', async () => {
  writeFileSync(path, BYTES.subarray(0, 4 * MIB + 1));
  const content = await openFileContent(path);
  await fc.assert(
    fc.asyncProperty(nearChunkEdge, nearChunkEdge, async (start, length) => {
      const expected = BYTES.subarray(start, Math.min(content.size, start + length));
      expect((await collect(content.chunks(start, start + length))).equals(expected)).toBe(true);
      expect((await content.read(start, length)).equals(expected)).toBe(true);
    }),
    { numRuns: 30 },
  );
  await content.close();
});

test('a file that shrinks while it is read is an error', async () => {
  writeFileSync(path, BYTES);
  const content = await openFileContent(path);
  truncateSync(path, MIB + 5);
  await expect(collect(content.chunks())).rejects.toMatchObject({ code: 'source-changed' });
  await content.close();
});

test('lent chunks of any size are written, counted and hashed', async () => {
  const chunkSizes = fc.tuple(fc.integer({ min: 1, max: 100 }), fc.integer({ min: 50_000, max: 3 * MIB }));
  await fc.assert(
    fc.asyncProperty(nearChunkEdge, chunkSizes, async (size, sizes) => {
      const bytes = BYTES.subarray(0, size);
      const counts = [];
      const digest = await write(meteredContent(bytes, sizes).chunks(), { onBytes: (count) => counts.push(count) });
      expect(digest).toEqual({ size, sha256: sha256(bytes) });
      expect(readFileSync(path).equals(bytes)).toBe(true);
      expect(counts.at(-1)).toBe(size);
    }),
    { numRuns: 25 },
  );
});

test('writing stops soon after it is cancelled', async () => {
  const source = meteredContent(BYTES);
  const controller = new AbortController();
  const writing = write(source.chunks(), { signal: controller.signal, onBytes: () => controller.abort() });
  await expect(writing).rejects.toThrow('aborted');
  expect(source.bytesRead).toBeLessThanOrEqual(2 * MIB);
});

test('a write that fails in the background is reported', async () => {
  writeFileSync(path, '');
  const readOnly = await open(path, 'r');
  await expect(writeChunks(readOnly, meteredContent(BYTES).chunks())).rejects.toMatchObject({ syscall: 'write' });
  await readOnly.close();
});

test('a large file is hashed on another thread, with the same result, and a failed write ends it', async () => {
  const bytes = noise(20 * MIB + 5);
  const handle = await open(path, 'w');
  const options = { expectedSize: 2 ** 30 };
  const digest = await writeChunks(handle, meteredContent(bytes, [70_001, MIB]).chunks(), options);
  await handle.close();
  expect([digest, sha256(readFileSync(path))]).toEqual([{ size: bytes.length, sha256: sha256(bytes) }, sha256(bytes)]);
  await expect(writeChunks(handle, meteredContent(bytes).chunks(), options)).rejects.toMatchObject({ code: 'EBADF' });
});

test('large files that are written at once, or one after another, do not get each other’s bytes', async () => {
  async function copy(letter) {
    const bytes = Buffer.alloc(10 * MIB + 1, letter);
    const handle = await open(`${path} ${letter}`, 'w');
    const digest = await writeChunks(handle, meteredContent(bytes).chunks(), { expectedSize: 2 ** 30 });
    await handle.close();
    expect([digest.sha256, sha256(readFileSync(`${path} ${letter}`))]).toEqual([sha256(bytes), sha256(bytes)]);
  }
  await copy('a');
  await Promise.all(['b', 'c', 'd'].map(copy));
});

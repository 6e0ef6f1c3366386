import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { bufferContent } from '../../../../electron/engine/bytes/content.ts';
import { withReadAhead } from '../../../../electron/engine/bytes/read-ahead.ts';
import { MIB, noise } from '../../../support/blob-fixture.ts';

const BYTES = noise(3 * MIB + 5);

test('any read gives the bytes that it would without reading ahead', async () => {
  const content = withReadAhead(bufferContent(BYTES));
  const position = fc.noBias(fc.nat(BYTES.length + 100_000));
  await fc.assert(
    fc.asyncProperty(position, fc.noBias(fc.nat(30_000)), async (start, length) => {
      expect((await content.read(start, length)).equals(BYTES.subarray(start, start + length))).toBe(true);
    }),
    { numRuns: 1000 },
  );
});

test('small reads that lie together share one', async () => {
  const source = bufferContent(BYTES);
  const reads = vi.spyOn(source, 'read');
  const content = withReadAhead(source);
  for (let position = 40_000; position >= 0; position -= 500) await content.read(position, 512);
  expect(reads).toHaveBeenCalledTimes(1);
});

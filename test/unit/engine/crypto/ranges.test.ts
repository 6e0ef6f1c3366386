import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bufferContent, collect } from '../../../../electron/engine/bytes/content.ts';
import { openBlob } from '../../../../electron/engine/crypto/open-blob.ts';
import { parseSecret } from '../../../../electron/engine/crypto/secret.ts';
import { ivFirstBlob, KEY, MIB, meteredContent, noise, savedForms } from '../../../support/blob-fixture.ts';

const open = (content) => openBlob({ label: 'a.enc', content }, parseSecret({ kind: 'key', key: KEY.toString('hex') }));
const inLines = (blob, width, lineEnd) =>
  blob.toString('base64').replace(new RegExp(`.{1,${width}}`, 'g'), `$&${lineEnd}`);

const EVEN = {
  binary: (blob) => blob,
  'base64 in one line': (blob) => blob.toString('base64'),
  'base64 in one ended line': (blob) => `${blob.toString('base64')}\r\n`,
  'base64 in lines of 64': (blob) => inLines(blob, 64, '\n'),
  'base64 in CRLF lines of 76': (blob) => `${inLines(blob, 76, '\r\n')}\r\n`,
  'base64 in lines of 7': (blob) => inLines(blob, 7, '\n'),
  'hex in lines of 60': (blob) => blob.toString('hex').replace(/.{1,60}/g, '$&\n'),
  'base64url without padding': (blob) => blob.toString('base64url'),
};
const UNEVEN = {
  'base64 with one odd line': (blob) => inLines(blob, 64, '\n').replace(/^(.{100000}.*?)\n/s, '$1\r\n'),
  'indented base64': (blob) => `\n  ${inLines(blob, 60, '\n  ')}`,
  'base64 as UTF-16': (blob) => savedForms(inLines(blob, 64, '\r\n'))[4][1],
  'base64 with a BOM': (blob) => savedForms(inLines(blob, 64, '\r\n'))[3][1],
};

test.each(Object.entries({ ...EVEN, ...UNEVEN }))(
  'any range of %s is right, however it is chunked',
  async (_, save) => {
    const sizes = fc.oneof(
      fc.nat(100),
      fc.integer({ min: 65_500, max: 65_600 }),
      fc.integer({ min: 200_000, max: 200_200 }),
    );
    const chunkSizes = fc.tuple(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1000, max: 150_000 }));
    const ranges = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(50), fc.nat(300_000))), { minLength: 5 });
    await fc.assert(
      fc.asyncProperty(sizes, chunkSizes, ranges, async (size, chunkSizes, ranges) => {
        const plain = noise(size, size);
        const opened = await open(meteredContent(Buffer.from(save(ivFirstBlob(plain))), chunkSizes));
        expect(opened.size).toBe(size);
        expect((await collect(opened.chunks())).equals(plain)).toBe(true);
        for (const [offset, length] of ranges) {
          const start = offset % (size + 20);
          expect((await opened.read(start, length)).equals(plain.subarray(start, start + length))).toBe(true);
        }
      }),
      { numRuns: 20 },
    );
  },
);

test.each(Object.entries(EVEN))('a range of %s reads only the ends and its own blocks', async (_, save) => {
  const plain = noise(4 * MIB);
  const content = meteredContent(Buffer.from(save(ivFirstBlob(plain))));
  const opened = await open(content);
  expect(content.bytesRead).toBeLessThan(MIB / 4);
  content.bytesRead = 0;
  expect(await opened.read(2 * MIB + 5, 20)).toEqual(plain.subarray(2 * MIB + 5, 2 * MIB + 25));
  expect(content.bytesRead).toBeLessThan(100);
});

test.each(['*', ' ', '='])('a stray %j deep in base64 is reported, never passed over', async (stray) => {
  const saved = Buffer.from(inLines(ivFirstBlob(noise(MIB)), 64, '\n'));
  saved.write(stray, 500_000);
  const reading = open(bufferContent(saved)).then((opened) => collect(opened.chunks()));
  await expect(reading).rejects.toMatchObject({ code: 'damaged' });
});

test.each([2, 3, 65, 66])('base64 that lacks its last %i characters is refused', async (cut) => {
  const saved = Buffer.from(inLines(ivFirstBlob(noise(20 + 4800)), 64, '\n'));
  await expect(open(bufferContent(saved.subarray(0, -cut - 1)))).rejects.toThrow(/how large|incomplete/);
});

import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bufferContent, collect } from '../../../../../electron/engine/bytes/content.ts';
import { decodeTransfer } from '../../../../../electron/engine/formats/mime/transfer-encodings.ts';

const decoded = (text) => decodeTransfer(bufferContent(Buffer.from(text, 'latin1')), 'base64');

test('base64 gives the same bytes whichever decoder reads it, with any stray characters and any ending', async () => {
  const piece = fc.oneof(
    fc.stringMatching(/^[A-Za-z0-9+/]{0,90}$/),
    fc.constantFrom('\r\n', '\n', ' ', '\0', '!', '.', '*', '\x80', '\xc1', '\xff'),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(piece), fc.constantFrom('', '=', '==\r\n', '= =\n\n'), async (pieces, ending) => {
      const text = pieces.join('');
      const digits = text.replace(/[^A-Za-z0-9+/]/g, '');
      expect(await decoded(text + ending)).toEqual(Buffer.from(digits, 'base64'));
      // These are no digits, and so leave it to our own decoder.
      expect(await decoded(`-${text}_${ending}`)).toEqual(Buffer.from(digits, 'base64'));
    }),
    { numRuns: 500 },
  );
});

test.each([
  ['whole', 300_000],
  ['as a stream', 3_600_000],
])('long base64 is read %s, whatever the length of its lines and wherever one is odd', async (_, size) => {
  // One byte more, so that it ends with padding.
  const bytes = createHash('shake256', { outputLength: size + 1 }).digest();
  const digits = bytes.toString('base64');
  const wrapped = (text, width) => text.replace(new RegExp(`.{${width}}`, 'g'), '$&\r\n');
  const texts = [
    digits,
    ...[76, 75, 998, 2000].map((width) => wrapped(digits, width)),
    ...[1, 2, 3].map(
      (odd) => `${wrapped(digits.slice(0, 76_000 + odd), 76)}\n${wrapped(digits.slice(76_000 + odd), 76)}`,
    ),
    `${wrapped(digits, 76)}\r\n-- \r\nThe list's footer\r\n`,
    wrapped(digits, 76).replaceAll('\n', '\n\r\n'),
    `${wrapped(bytes.toString('base64', 0, 100_001), 76)}\r\n${wrapped(bytes.toString('base64', 100_001), 76)}`,
  ];
  for (const text of texts) {
    const result = await decoded(text);
    expect(Buffer.isBuffer(result)).toBe(size < 1e6);
    expect((Buffer.isBuffer(result) ? result : await collect(result)).equals(bytes)).toBe(true);
  }
});

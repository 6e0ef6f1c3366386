import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bufferContent } from '../../../../../electron/engine/bytes/content.ts';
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

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { openPkcs7 } from '../../../../../electron/engine/formats/smime/pkcs7.ts';
import { unwrapSecureMime } from '../../../../../electron/engine/formats/smime/unwrap.ts';
import { noise } from '../../../../support/blob-fixture.ts';
import { attachmentPart, base64Part, multipart } from '../../../../support/eml-fixture.ts';
import { mutationsOf, readEml, recordingSink } from '../../../../support/mime-reading.ts';
import { definite, hex, indefinite, pkcs7Type, signedData } from '../../../../support/wrapper-fixtures.ts';

const INNER = multipart('mixed', ['\r\nSigned text', attachmentPart({ name: 'a.pdf', bytes: 'ABC' })]);
const CLEAR_SIGNED = multipart('signed', [INNER, attachmentPart({ name: 'smime.p7s', bytes: signedData([]) })]);
const ENVELOPED = definite(0x30, pkcs7Type(3), definite(0xa0, noise(50)));
const opaque = (bytes, type = 'application/pkcs7-mime') => base64Part([`Content-Type: ${type}; name=smime.p7m`], bytes);

async function unwrapFromMsg(bytes) {
  const { found, sink } = recordingSink();
  const message = await unwrapSecureMime(Buffer.from(bytes), sink);
  return { ...found, message };
}

describe.each([
  ['an .eml', readEml, opaque],
  ["a .msg file's attachment", unwrapFromMsg, (bytes) => bytes],
])('in %s', (_, read, carry) => {
  test.each([
    ['clear-signed', CLEAR_SIGNED, ['a.pdf', 'smime.p7s']],
    ['opaque-signed', carry(signedData([INNER])), ['smime.p7m', 'a.pdf']],
    ['piecewise signed', carry(signedData([INNER.slice(0, 9), INNER.slice(9)], indefinite)), ['smime.p7m', 'a.pdf']],
    ['twice signed', carry(signedData([CLEAR_SIGNED])), ['smime.p7m', 'a.pdf', 'smime.p7s']],
    ['mislabelled signed', opaque(signedData([INNER]), 'application/octet-stream'), ['smime.p7m', 'a.pdf']],
  ])('%s mail is unwrapped and its signature kept', async (_, bytes, names) => {
    const { message, parts, incomplete } = await read(bytes);
    expect(parts.map(({ name }) => name)).toEqual(names);
    expect(parts.find(({ name }) => name === 'a.pdf').bytes.toString()).toBe('ABC');
    expect([message.text, incomplete]).toEqual(['Signed text', []]);
  });

  test.each([
    ['encrypted with S/MIME', ENVELOPED],
    ['damaged or cut short', signedData([INNER]).subarray(0, 150)],
  ])('mail that is %s is kept and explained', async (cause, bytes) => {
    const { parts, incomplete } = await read(carry(bytes));
    expect(parts).toMatchObject([{ name: 'smime.p7m', bytes }]);
    expect(incomplete).toEqual([expect.stringContaining(cause)]);
  });
});

test('an encrypted .msg has no body', async () => {
  expect((await unwrapFromMsg(ENVELOPED)).message).toBeNull();
});

test.each([
  ['rights-protected', multipart('mixed', [attachmentPart({ name: 'message_v2.rpmsg', bytes: 'x' })])],
  ['OpenPGP', multipart('encrypted', [attachmentPart({ bytes: 'Version: 1' }), attachmentPart({ bytes: 'x' })])],
  ['OpenPGP', 'Subject: a\n\n-----BEGIN PGP MESSAGE-----\n'],
])('%s mail is explained', async (cause, eml) => {
  expect((await readEml(eml)).incomplete).toEqual([expect.stringContaining(cause)]);
});

test('a signed document is kept, with its content beside it', async () => {
  const { files } = await readEml(
    multipart('mixed', [attachmentPart({ name: 'a.xml.p7m', bytes: signedData(['<a/>']) })]),
  );
  expect(files).toEqual([
    ['a.xml.p7m', signedData(['<a/>']).toString('latin1')],
    ['a.xml', '<a/>'],
  ]);
});

test('endless signing stops at the nesting limit', async () => {
  let eml = Buffer.from(INNER);
  for (let level = 0; level < 40; level++) {
    eml = Buffer.concat([Buffer.from('Content-Type: application/pkcs7-mime\n\n'), signedData([eml])]);
  }
  expect((await readEml(eml)).incomplete).toEqual([expect.stringContaining('32 levels')]);
});

test('endless nesting within the structure is damage', () => {
  const start = signedData([INNER], indefinite);
  const bytes = Buffer.concat([start.subarray(0, start.indexOf(hex('3180'))), Buffer.alloc(200_000, '3180', 'hex')]);
  expect(openPkcs7(bytes)).toEqual({ kind: 'damaged' });
});

test('any content comes out of any pieces', () =>
  fc.assert(
    fc.property(fc.array(fc.uint8Array(), { minLength: 1 }), fc.constantFrom(definite, indefinite), (pieces, wrap) => {
      expect(openPkcs7(signedData(pieces, wrap))).toEqual({ kind: 'signed', content: Buffer.concat(pieces) });
    }),
  ));

test('a mutated structure is always kept', () =>
  fc.assert(
    fc.asyncProperty(mutationsOf(signedData(['Content-Type: text/plain\n\n', 'Text'], indefinite)), async (bytes) => {
      expect((await readEml(opaque(bytes))).parts[0].bytes).toEqual(bytes);
    }),
    { numRuns: 1000 },
  ));

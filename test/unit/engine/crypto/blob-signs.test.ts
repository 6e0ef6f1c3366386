import { expect, test } from 'vitest';
import { bufferContent } from '../../../../electron/engine/bytes/content.ts';
import { isEncryptedBlob, plainName } from '../../../../electron/engine/crypto/blob-signs.ts';
import { isBase64Ciphertext } from '../../../../electron/engine/crypto/encoded-content.ts';
import { MIB, noise, saltedBlob, savedForms } from '../../../support/blob-fixture.ts';

const isBlob = (name, bytes) => isEncryptedBlob(name, bufferContent(Buffer.from(bytes)));
const wrappedKey = { encrypted_symmetric_key: noise(256).toString('base64') };
const largeField = { encrypted_scan: noise(MIB).toString('base64') };

test.each([
  ['Salted__', saltedBlob(noise(9))],
  ...savedForms(saltedBlob(noise(9)).toString('base64')),
  ['Salted__ in hex', saltedBlob(noise(9)).toString('hex')],
  ['AES Crypt', 'AES\x02\0\0\0'],
  ['an envelope with its key first', JSON.stringify({ ...wrappedKey, ...largeField })],
  ['an envelope with its key last', JSON.stringify([{ ...largeField, ...wrappedKey }], null, 2)],
])('knows a blob by its header: %s', async (_, bytes) => {
  expect(await isBlob('data.txt', bytes)).toBe(true);
});

test.each([
  ['', ''],
  ['a.bin', noise(64)],
  ['a.enc.txt', 'Salted peanuts'],
  ['notes.md', `The field is ${JSON.stringify(wrappedKey)}`],
  ['schema.json', '{"encrypted_symmetric_key": "string"}'],
])('%j is no blob', async (name, bytes) => {
  expect(await isBlob(name, bytes)).toBe(false);
});

test.each(['enc', 'AES', 'encrypted'])('knows a blob by .%s, and drops that from its name', async (extension) => {
  expect(await isBlob(`report.pdf.${extension}`, noise(64))).toBe(true);
  expect(plainName(`report.pdf.${extension}`)).toBe('report.pdf');
});

test('leaves other names alone', () => {
  expect(['report.pdf', '.enc', 'a.enc.enc'].map(plainName)).toEqual(['report.pdf', '.enc', 'a.enc']);
});

test('tells whole blocks in base64 from other text', async () => {
  const texts = [noise(16).toString('base64'), noise(4800).toString('base64'), noise(50).toString('base64')];
  const others = [noise(32).toString('hex'), 'Apples\nOranges\nPears\nFigs\n'];
  const verdicts = [...texts, ...others].map((text) => isBase64Ciphertext(bufferContent(Buffer.from(text))));
  expect(await Promise.all(verdicts)).toEqual([true, true, false, false, false]);
});

import { generateKeyPairSync } from 'node:crypto';
import { expect, test } from 'vitest';
import { bufferContent, collect } from '../../../../electron/engine/bytes/content.ts';
import { openBlob } from '../../../../electron/engine/crypto/open-blob.ts';
import { parseSecret } from '../../../../electron/engine/crypto/secret.ts';
import { envelope, ivFirstBlob, MIB, noise, savedForms, sealField } from '../../../support/blob-fixture.ts';

const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });

async function open(saved, secret = { kind: 'private-key', keys: [privateKey] }) {
  const plain = await openBlob({ label: 'a.json', content: bufferContent(Buffer.from(saved)) }, secret);
  expect(plain.verified).toBe(true);
  return (await collect(plain.chunks())).toString();
}

const reopened = async (document) => JSON.parse(await open(JSON.stringify(document)));

test.each(['sha256', 'sha1'])('opens an envelope wrapped with OAEP and %s, however it was saved', async (oaepHash) => {
  const fields = { city: 'Zürich', note: '', quoted: '"$1" \\' };
  const text = JSON.stringify({ id: 7, ...envelope(publicKey, fields, { oaepHash }) }).replaceAll('/', '\\/');
  for (const [, saved] of savedForms(text)) expect(JSON.parse(await open(saved))).toEqual({ id: 7, ...fields });
});

test('a key serves the objects inside its own, and each record may have one', async () => {
  const records = [
    { ...envelope(publicKey, { a: '1' }), inner: [{ encrypted_b: sealField('2') }] },
    envelope(publicKey, { a: '3' }, { key: noise(32) }),
  ];
  expect(await reopened(records)).toEqual([{ a: '1', inner: [{ b: '2' }] }, { a: '3' }]);
});

test('loses nothing: binary fields, names in use, other values and long numbers', async () => {
  const others = { name: 'public "1" \\', encrypted_at: 5, encrypted_none: null, encrypted_by: 'the billing service' };
  expect(await reopened({ ...envelope(publicKey, { photo: noise(MIB), name: 'private' }), ...others })).toEqual({
    photo_base64: noise(MIB).toString('base64'),
    encrypted_name: 'private',
    ...others,
  });
  const text = JSON.stringify(envelope(publicKey, {})).replace('{', '{"account":12345678901234567890,"rate":1.50,');
  expect(await open(text)).toBe('{\n  "account": 12345678901234567890,\n  "rate": 1.50\n}\n');
});

test('a changed or cut field, or cut JSON, is damage', async () => {
  const document = envelope(publicKey, { city: 'Bern' });
  const changed = Buffer.from(document.encrypted_city, 'base64');
  changed[13] ^= 1;
  for (const field of [changed.toString('base64'), document.encrypted_city.slice(0, 20)]) {
    const reading = reopened({ ...document, encrypted_city: field });
    await expect(reading).rejects.toMatchObject({
      code: 'damaged',
      message: expect.stringContaining('encrypted_city'),
    });
  }
  await expect(open(JSON.stringify(document).slice(0, -9))).rejects.toMatchObject({ code: 'damaged' });
});

test('the wrong key, or the wrong kind of key, is named as such', async () => {
  const text = JSON.stringify(envelope(publicKey, { city: 'Bern' }));
  const wrongKey = (words) => ({ code: 'wrong-key', message: expect.stringContaining(words) });
  const other = { kind: 'private-key', keys: [generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey] };
  await expect(open(text, other)).rejects.toMatchObject(wrongKey('this private key'));
  await expect(open(text, parseSecret({ kind: 'password', password: 'a' }))).rejects.toMatchObject(
    wrongKey('--private-key'),
  );
  await expect(open(ivFirstBlob(noise(9)))).rejects.toMatchObject(wrongKey('not an RSA envelope'));
  await expect(open('{"a":1}')).rejects.toMatchObject(wrongKey('not an RSA envelope'));
});

test('a large field opens, also with its slashes escaped', async () => {
  const scan = noise(20 * MIB);
  const opened = await open(JSON.stringify(envelope(publicKey, { scan })).replaceAll('/', '\\/'));
  expect(Buffer.from(JSON.parse(opened).scan_base64, 'base64').equals(scan)).toBe(true);
});

test('endless nesting and great size are refused in words', async () => {
  const nested = `{"a":${'['.repeat(5000)}${']'.repeat(5000)}}`;
  await expect(open(nested)).rejects.toMatchObject({ code: 'damaged', message: expect.stringContaining('200 levels') });
  await expect(open('{"a":1}'.padEnd(128 * MIB + 1))).rejects.toThrow('128 MiB');
});

import { createPrivateKey, generateKeyPairSync } from 'node:crypto';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { decryptEnveloped } from '../../../../../electron/engine/crypto/documents/smime.ts';
import { readSecret } from '../../../../../electron/engine/crypto/secret.ts';
import { mutationsOf } from '../../../../support/mime-reading.ts';
import { Recipient } from '../../../../support/smime-fixture.ts';

const recipient = new Recipient();
afterAll(() => recipient.remove());
const key = createPrivateKey(recipient.pem);
const stranger = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey;
const PLAIN = Buffer.from('The payroll for March. '.repeat(300));
const LEGACY = '-provider default -provider legacy';

test.each([
  '-aes128',
  '-aes256 -stream',
  '-des3',
  '-aes-256-gcm',
  '-aes192 -keyid -keyopt rsa_padding_mode:oaep',
  '-aes256 -keyopt rsa_padding_mode:oaep -keyopt rsa_oaep_md:sha256',
  '-aes256 -outform PEM',
  ...(process.platform === 'linux' ? [`${LEGACY} -rc2-40`, `${LEGACY} -rc2-128`] : []),
])('what OpenSSL encrypted with %s opens with the right key alone', async (flags) => {
  const enveloped = recipient.encrypt(PLAIN, ...flags.split(' '));
  const { outcome, bytes } = await decryptEnveloped(enveloped, [stranger, key]);
  expect([outcome, bytes?.equals(PLAIN)]).toEqual(['opened', true]);
  expect(await decryptEnveloped(enveloped, [stranger])).toEqual({ outcome: 'wrong-key' });
  expect((await decryptEnveloped(enveloped.subarray(0, 2000), [key])).outcome).toBe('damaged');
});

test('a change to authenticated content is damage', async () => {
  const enveloped = recipient.encrypt(PLAIN, '-aes-128-gcm');
  enveloped[3000] ^= 1;
  expect((await decryptEnveloped(enveloped, [key])).outcome).toBe('damaged');
});

test('a mutated structure ends in an outcome', () =>
  fc.assert(
    fc.asyncProperty(mutationsOf(recipient.encrypt('Text', '-aes128', '-stream')), async (bytes) => {
      expect((await decryptEnveloped(bytes, [key])).outcome).toMatch(/^(opened|wrong-key|damaged|refused)$/);
    }),
  ));

const read = (saved, password?) =>
  readSecret({ kind: 'key-file', base64: Buffer.from(saved).toString('base64'), password });
const sealed = (type, format) => key.export({ type, format, cipher: 'aes-256-cbc', passphrase: 'Grüße' });

test.each([
  ['a .p12', () => recipient.p12('Grüße')],
  ['a .p12 with 3DES', () => recipient.p12('Grüße', '-keypbe', 'PBE-SHA1-3DES', '-certpbe', 'PBE-SHA1-3DES')],
  ['PKCS#8', () => sealed('pkcs8', 'pem')],
  ['PKCS#8 in DER', () => sealed('pkcs8', 'der')],
  ['PKCS#1', () => sealed('pkcs1', 'pem')],
])('the key in %s needs its password', async (_, save) => {
  const saved = save();
  expect((await read(saved, 'Grüße')).keys.map((found) => found.equals(key))).toEqual([true]);
  await expect(read(saved, 'wrong')).rejects.toThrow('does not open with this password');
  await expect(read(saved)).rejects.toThrow('protected by a passphrase');
});

test('a .p12 may lack a password, but not a key', async () => {
  expect((await read(recipient.p12(''))).keys).toHaveLength(1);
  await expect(read(recipient.p12('a', '-nokeys'), 'a')).rejects.toThrow('together with its private key');
});

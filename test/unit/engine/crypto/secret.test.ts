import { generateKeyPairSync } from 'node:crypto';
import { inspect } from 'node:util';
import fc from 'fast-check';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { secretInputSchema } from '../../../../electron/contract/ipc.ts';
import { parseKeyFile, parsePasswordFile, parseSecret } from '../../../../electron/engine/crypto/secret.ts';
import { IV, KEY, noise, savedForms } from '../../../support/blob-fixture.ts';

const keyIn = (saved) => parseKeyFile(Buffer.from(saved), 'key.txt').keys[0];

function refusalOf(saved) {
  try {
    parseKeyFile(Buffer.from(saved), 'key.txt');
  } catch (error) {
    return error;
  }
  throw new Error('It was accepted.');
}

describe('an AES key', () => {
  const pairs = (key) => key.toString('hex').match(/../g);
  const spellings = {
    hex: (key) => key.toString('hex'),
    'upper-case hex': (key) => `0X${key.toString('hex').toUpperCase()}`,
    'hex with spaces': (key) => pairs(key).join(' '),
    'hex with colons': (key) => pairs(key).join(':'),
    'hex with dashes': (key) => pairs(key).join('-').toUpperCase(),
    'a list of 0x bytes': (key) => `0x${pairs(key).join(', 0x')}`,
    'quoted hex': (key) => `"${key.toString('hex')}" `,
    base64: (key) => key.toString('base64'),
    base64url: (key) => key.toString('base64url'),
  };

  test.each(Object.entries(spellings))('is read from %s, however that was saved', (_, spell) => {
    for (const key of [16, 24, 32].map((size) => noise(size, size))) {
      for (const [form, saved] of savedForms(spell(key))) expect(keyIn(saved), form).toEqual(key);
    }
  });

  test('is read from any raw bytes, also before a line end', () => {
    const starts = fc.constantFrom('', '\xff\xfe', '\xfe\xff', '\xef\xbb\xbf', '\0', 'a\0', ' ');
    const ends = fc.constantFrom('', '\n', '\r', '\r\n', ' ');
    const lineEnds = fc.constantFrom('', '\n', '\r\n');
    fc.assert(
      fc.property(fc.constantFrom(16, 24, 32), fc.nat(), starts, ends, lineEnds, (size, seed, start, end, lineEnd) => {
        const key = noise(size, seed);
        key.write(start, 'latin1');
        key.write(end, size - end.length, 'latin1');
        expect(keyIn(Buffer.concat([key, Buffer.from(lineEnd)]))).toEqual(key);
      }),
      { numRuns: 500 },
    );
  });

  test('is text where text and raw bytes both fit', () => {
    expect(keyIn('000102030405060708090a0b0c0d0e0f')).toEqual(Buffer.from('000102030405060708090a0b0c0d0e0f', 'hex'));
    expect(keyIn(IV.toString('base64'))).toEqual(IV);
    expect(keyIn('sixteen letters!\n')).toEqual(Buffer.from('sixteen letters!'));
    expect(keyIn(' spaces matter! ')).toEqual(Buffer.from(' spaces matter! '));
  });

  test.each([
    [noise(20), '20 bytes'],
    [noise(20).toString('hex'), '20 bytes'],
    [`${noise(31).toString('hex')}\n`, '31 bytes'],
    [noise(23).toString('base64'), '23 bytes'],
    [KEY.toString('hex').slice(1), '63 hex digits'],
    ['open sesame!', '12 bytes'],
    ['\n', '0 bytes'],
  ])('of the wrong length is reported with its length and without its content (%#)', (saved, length) => {
    const error = refusalOf(saved);
    expect(error).toMatchObject({ code: 'bad-key', message: expect.stringMatching(`^key.txt .*${length}`) });
    if (saved.length > 1) expect(inspect(error)).not.toContain(saved.toString().slice(0, 10));
  });

  test('takes an IV in hex or base64, and an empty one as none', () => {
    const ivOf = (iv) => parseSecret({ kind: 'key', key: KEY.toString('hex'), iv }).iv;
    expect([`0x${IV.toString('hex')}`, IV.toString('base64'), ' '].map(ivOf)).toEqual([IV, IV, undefined]);
    expect(() => ivOf('abcd')).toThrow('has 4 hex digits');
  });
});

describe('a private key', () => {
  const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const pem = privateKey.export({ type: 'pkcs8', format: 'pem' });

  test.each([
    ...savedForms(pem),
    ['as PKCS#1', privateKey.export({ type: 'pkcs1', format: 'pem' })],
    ['as DER', privateKey.export({ type: 'pkcs8', format: 'der' })],
    ['as base64', privateKey.export({ type: 'pkcs1', format: 'der' }).toString('base64')],
    ['as a JWK', JSON.stringify(privateKey.export({ format: 'jwk' }))],
    ['on one line', pem.replaceAll('\n', ' ')],
    ['with escaped line ends', JSON.stringify(pem)],
  ])('is read %s', (_, saved) => {
    const secret = parseSecret({ kind: 'key-file', base64: Buffer.from(saved).toString('base64') });
    expect(secret.keys[0].equals(privateKey)).toBe(true);
  });

  test.each([
    ['passphrase', privateKey.export({ type: 'pkcs8', format: 'pem', cipher: 'aes-256-cbc', passphrase: 'word' })],
    ['public key', publicKey.export({ type: 'spki', format: 'pem' })],
    ['type ed25519', generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' })],
    ['not a whole', pem.slice(0, 500)],
  ])('that cannot serve is explained: %s', (reason, saved) => {
    expect(refusalOf(saved)).toMatchObject({ code: 'bad-key', message: expect.stringContaining(reason) });
  });
});

describe('a password', () => {
  test.each(savedForms(' pässword '))('is the first line of a file saved %s', (_, saved) => {
    expect(parsePasswordFile(saved, 'password.txt', {}).spellings[0].toString()).toBe(' pässword ');
  });

  test('is not taken from an empty file', () => {
    expect(() => parsePasswordFile(Buffer.alloc(0), 'password.txt', {})).toThrow('password.txt is empty');
  });

  test('has iterations only with PBKDF2', () => {
    expect(parseSecret({ kind: 'password', password: 'a', iterations: 5 }).kdf).toBe('pbkdf2');
    expect(() => parseSecret({ kind: 'password', password: 'a', iterations: 5, kdf: 'md5' })).toThrow('pbkdf2');
  });

  test('from the window is checked', () => {
    const accepts = (more) => v.is(secretInputSchema, { kind: 'password', password: 'a', ...more });
    expect(accepts({ kdf: 'pbkdf2', iterations: 5, bits: 192 })).toBe(true);
    expect([{ kdf: 'md4' }, { iterations: 0 }, { iterations: 1e12 }, { bits: 64 }].some(accepts)).toBe(false);
  });
});

import { createCipheriv, createHash, createHmac, pbkdf2Sync } from 'node:crypto';
import { armor, Encrypter, generateIdentity, identityToRecipient } from 'age-encryption';
import { describe, expect, test } from 'vitest';
import { bufferContent, collect } from '../../../../electron/engine/bytes/content.ts';
import { openBlob } from '../../../../electron/engine/crypto/open-blob.ts';
import { otherCipherOf } from '../../../../electron/engine/crypto/other-ciphers.ts';
import { parseSecret } from '../../../../electron/engine/crypto/secret.ts';
import { bareBlob, IV, ivFirstBlob, KEY, MIB, noise, PASSWORD, savedForms } from '../../../support/blob-fixture.ts';
import { buildDocx, buildPdf } from '../../../support/document-fixtures.ts';

const PDF = buildPdf('Offer for March');
const TEXT = Buffer.from('invoice,amount,due\n'.repeat(41));
const key = (bytes = KEY) => parseSecret({ kind: 'key', key: bytes.toString('hex') });
const password = (more = {}) => parseSecret({ kind: 'password', password: PASSWORD, ...more });

async function open(blob, secret, name = 'a.enc', options = {}) {
  const plain = await openBlob({ label: name, name, content: bufferContent(Buffer.from(blob)) }, secret, options);
  return { bytes: await collect(plain.chunks()), verified: plain.verified };
}
const outcomeOf = (opening) =>
  opening.then(
    ({ verified }) => (verified ? 'verified' : 'unverified'),
    ({ code }) => code,
  );

function cbc(key, iv, plain, pads = true) {
  const cipher = createCipheriv(`aes-${key.length * 8}-cbc`, key, iv).setAutoPadding(pads);
  return Buffer.concat([cipher.update(plain), cipher.final()]);
}
const filled = (plain, fill = 0) => Buffer.concat([plain, Buffer.alloc((16 - (plain.length % 16)) % 16, fill)]);
const zeroPadded = (plain) => Buffer.concat([IV, cbc(KEY, IV, filled(plain), false)]);

function aesCrypt(version, plain, word = PASSWORD) {
  const mac = (key, ...parts) => createHmac('sha256', key).update(Buffer.concat(parts)).digest();
  let outer = Buffer.concat([IV], 32);
  if (version === 3) outer = pbkdf2Sync(word, IV, 9, 32, 'sha512');
  else
    for (let round = 0; round < 8192; round++)
      outer = createHash('sha256').update(outer).update(word, 'utf16le').digest();
  const count = Buffer.from([plain.length % 16]);
  if (version === 0) {
    const body = cbc(outer, IV, filled(plain), false);
    return Buffer.concat([Buffer.from('AES\0'), count, IV, body, mac(outer, body)]);
  }
  const session = cbc(outer, IV, Buffer.concat([noise(16), KEY]), false);
  const body = version === 3 ? cbc(KEY, noise(16), plain) : cbc(KEY, noise(16), filled(plain, 7), false);
  const extensions = version >= 2 ? '\0\x0dCREATED_BY\0me\0\0' : '';
  return Buffer.concat([
    Buffer.from(`AES${String.fromCharCode(version)}\0${extensions}${version === 3 ? '\0\0\0\x09' : ''}`),
    IV,
    session,
    mac(outer, session, Buffer.from(version === 3 ? [3] : [])),
    body,
    ...(version === 3 ? [] : [count]),
    mac(KEY, body),
  ]);
}

function saltFirst(
  plain,
  { saltBytes = 16, keyBytes = 32, iterations = 1000, digest = 'sha1', storesIv = false } = {},
) {
  const salt = noise(saltBytes, 'salt');
  const derived = pbkdf2Sync(PASSWORD, salt, iterations, 48, digest);
  const iv = storesIv ? IV : derived.subarray(keyBytes, keyBytes + 16);
  return Buffer.concat([salt, ...(storesIv ? [iv] : []), cbc(derived.subarray(0, keyBytes), iv, plain)]);
}

const longSalted = (plain) =>
  Buffer.concat([Buffer.from('Salted__'), saltFirst(plain, { iterations: 10_000, digest: 'sha256' })]);

describe.each([0, 1, 2, 3])('AES Crypt, format %i', (version) => {
  test('opens, and is verified whatever it holds', async () => {
    for (const plain of [noise(0), noise(16), noise(2 * MIB + 5)]) {
      const { bytes, verified } = await open(aesCrypt(version, plain, 'Grüße'), password({ password: 'Grüße' }));
      expect([bytes.equals(plain), verified]).toEqual([true, true]);
    }
  });

  test('refuses a wrong password, and any change', async () => {
    const blob = aesCrypt(version, PDF);
    expect(await outcomeOf(open(blob, password({ password: 'wrong' })))).toBe('wrong-key');
    expect(await outcomeOf(open(blob, key()))).toBe('wrong-key');
    expect(await outcomeOf(open(blob.subarray(0, -3), password()))).toBe('damaged');
    expect(await outcomeOf(open(blob.subarray(0, 20), password()))).toBe('damaged');
    blob[500] ^= 1;
    // Format 0 has one HMAC for both the password and the content.
    expect(await outcomeOf(open(blob, password()))).toBe(version === 0 ? 'wrong-key' : 'damaged');
  });
});

test.each([
  ...savedForms(ivFirstBlob(PDF).toString('hex')),
  ['in upper case after 0x', `0x${ivFirstBlob(PDF).toString('hex').toUpperCase()}`],
  ['with a colon after the IV', `${IV.toString('hex')}:${bareBlob(PDF).toString('hex')}`],
  [
    'with dashes',
    ivFirstBlob(PDF)
      .toString('hex')
      .replace(/..(?=.)/g, '$&-'),
  ],
])('hex opens %s', async (_, text) => {
  expect(await open(text, key())).toEqual({ bytes: PDF, verified: true });
});

describe('zero padding', () => {
  test('is taken off, but for the zeros that belong to the file', async () => {
    const zip = await buildDocx('Minutes');
    const pdfs = Array.from({ length: 16 }, (_, extra) =>
      buildPdf('Offer')
        .toString('latin1')
        .replace('\n', `${' '.repeat(extra)}\n`),
    );
    const texts = [TEXT, Buffer.from('eleven more'), Buffer.from('\ufeffGrüße aus Bern, und bis bald\n', 'utf16le')];
    expect(zip.subarray(-2)).toEqual(Buffer.alloc(2));
    for (const plain of [zip, ...pdfs.map((pdf) => Buffer.from(pdf, 'latin1')), ...texts]) {
      expect((await open(zeroPadded(plain), key())).bytes).toEqual(plain);
    }
  });

  test('stays on content whose end is unknown, which is unverified', async () => {
    expect(await open(zeroPadded(noise(99)), key())).toEqual({ bytes: filled(noise(99)), verified: false });
  });

  test('does not excuse a cut', async () => {
    const holed = Buffer.concat([PDF.subarray(0, 300), Buffer.alloc(8), PDF]);
    expect(await outcomeOf(open(ivFirstBlob(holed).subarray(0, 16 + 304), key()))).toBe('damaged');
  });
});

test.each([
  ["OpenSSL's 16-byte salt", longSalted, {}],
  ['a salt in front', saltFirst, {}],
  ['a salt of 8 bytes, for a 128-bit key', (plain) => saltFirst(plain, { saltBytes: 8, keyBytes: 16 }), {}],
  ['a salt of 32 bytes and an IV', (plain) => saltFirst(plain, { saltBytes: 32, storesIv: true }), {}],
  [
    'a salt and named iterations',
    (plain) => saltFirst(plain, { iterations: 77, digest: 'sha256' }),
    { iterations: 77 },
  ],
])('opens %s', async (_, encrypt, choices) => {
  for (const plain of [PDF, TEXT]) {
    expect(await open(encrypt(plain), password(choices))).toEqual({ bytes: plain, verified: true });
  }
});

test('a byte of padding is no evidence for a rare layout, but more is', async () => {
  for (const encrypt of [longSalted, saltFirst]) {
    expect(await outcomeOf(open(encrypt(noise(95)), password()))).toBe('wrong-key');
    expect(await open(encrypt(noise(90)), password())).toEqual({ bytes: noise(90), verified: false });
  }
});

describe('a name that promises a type', () => {
  test('lets no wrong key through', async () => {
    const blob = ivFirstBlob(PDF);
    for (let seed = 0, passed = 0; passed < 3; seed++) {
      const wrong = key(noise(32, seed));
      if ((await outcomeOf(open(blob, wrong))) !== 'unverified') continue;
      passed += 1;
      for (const name of ['a.pdf.enc', 'a.csv.enc', 'a.docx']) {
        expect(await outcomeOf(open(blob, wrong, name))).toBe('wrong-key');
      }
    }
  });

  test('gives way to another known type, to text in any character set, and to a hash', async () => {
    const legacy = Buffer.from('Zo\xeb;12', 'latin1');
    expect((await open(ivFirstBlob(TEXT), key(), 'a.xls.enc')).bytes).toEqual(TEXT);
    expect((await open(ivFirstBlob(legacy), key(), 'a.csv.enc')).bytes).toEqual(legacy);
    await expect(open(ivFirstBlob(noise(99)), key(), 'a.pdf.enc')).rejects.toThrow('not a .pdf file');
    expect((await open(ivFirstBlob(noise(99)), key(), 'a.pdf.enc', { sha256: 'any' })).bytes).toEqual(noise(99));
  });
});

test('a whole file in an unknown layout is never called cut short', async () => {
  const stream = Buffer.concat([IV, createCipheriv('aes-256-ctr', KEY, IV).update(TEXT)]);
  const ecb = createCipheriv('aes-256-ecb', KEY, null).update(noise(160));
  const withMac = Buffer.concat([ivFirstBlob(PDF), noise(32)]);
  for (const blob of [stream, ecb, withMac]) {
    await expect(open(blob, key())).rejects.toThrow(/^(?!.*cut short).*Intray (knows|does not know)/);
  }
});

describe('other ciphers', () => {
  const packet = (first, ...body) => Buffer.from([first, body.length, ...body]);
  const data = Buffer.concat([Buffer.from([0xd2, 0xe9, 1]), noise(600)]);

  test('are named', async () => {
    const encrypter = new Encrypter();
    encrypter.addRecipient(await identityToRecipient(await generateIdentity()));
    const age = await encrypter.encrypt(PDF);
    for (const [name, blob] of [
      ['age', age],
      ['age', armor.encode(age)],
      ['OpenPGP', '-----BEGIN PGP MESSAGE-----\n\njA0E'],
      ['OpenPGP', Buffer.concat([packet(0x8c, 4, 9, 3, 2, ...noise(9)), data])],
      [
        'OpenPGP',
        Buffer.concat([
          packet(0xc1, 3, ...noise(8), 18, ...noise(80)),
          Buffer.from([0x85, 1, 12, 3]),
          Buffer.alloc(267, 1),
          data,
        ]),
      ],
    ]) {
      await expect(open(blob, password())).rejects.toThrow(`is encrypted with ${name},`);
    }
  });

  test('are not seen in random bytes', () => {
    const bytes = noise(200_000);
    expect(bytes.filter((_, start) => otherCipherOf(bytes.subarray(start, start + 1000)))).toHaveLength(0);
  });
});

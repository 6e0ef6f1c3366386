import { describe, expect, test } from 'vitest';
import { bufferContent, collect } from '../../../../electron/engine/bytes/content.ts';
import { openBlob } from '../../../../electron/engine/crypto/open-blob.ts';
import { parsePasswordFile, parseSecret } from '../../../../electron/engine/crypto/secret.ts';
import {
  bareBlob,
  IV,
  ivFirstBlob,
  KEY,
  MIB,
  meteredContent,
  noise,
  opensslEnc,
  PASSWORD,
  saltedBlob,
} from '../../../support/blob-fixture.ts';
import { buildPdf } from '../../../support/document-fixtures.ts';
import { sha256, Workspace } from '../../../support/workspace.ts';

const PDF = buildPdf('Offer for March');
const TEXT = Buffer.from('invoice,amount,due\n'.repeat(40));
const MAIL = Buffer.from(
  'Return-Path: <accounts@example.com>\r\nFrom: accounts@example.com\r\nTo: office@example.com\r\n' +
    'Subject: Offer\r\nMessage-ID: <1@example.com>\r\nMIME-Version: 1.0\r\n\r\nPlease see the offer.\r\n',
);

const key = (bytes = KEY, iv?) => parseSecret({ kind: 'key', key: bytes.toString('hex'), iv: iv?.toString('hex') });
const password = (more = {}) => parseSecret({ kind: 'password', password: PASSWORD, ...more });

async function open(blob, secret, options?) {
  const plain = await openBlob({ label: 'a.enc', content: bufferContent(blob) }, secret, options);
  const bytes = await collect(plain.chunks());
  expect(plain.size).toBe(bytes.length);
  return { bytes, verified: plain.verified, doubt: plain.doubt };
}

const outcomeOf = (opening) =>
  opening.then(
    ({ verified }) => (verified ? 'verified' : 'unverified'),
    ({ code }) => code,
  );
const failure = (code, text) => ({ code, message: expect.stringMatching(`^a.enc .*${text}`) });

describe('with a key', () => {
  test.each([16, 24, 32])('of %i bytes, opens bare and IV-first blobs of every small size', async (keySize) => {
    const bytes = noise(keySize, 'key');
    for (const plain of [0, 1, 15, 16, 17, 31, 32, 33].map((size) => noise(size, size))) {
      expect(await open(bareBlob(plain, bytes), key(bytes, IV))).toMatchObject({ bytes: plain, verified: false });
      expect(await open(ivFirstBlob(plain, bytes), key(bytes))).toMatchObject({ bytes: plain, verified: false });
    }
  });

  test.each([
    ['a PDF', PDF],
    ['a message', MAIL],
  ])('%s is verified, unless its first block is missing or spoiled', async (_, plain) => {
    expect(await open(ivFirstBlob(plain), key())).toEqual({ bytes: plain, verified: true });
    expect(await open(bareBlob(plain), key(KEY, IV))).toEqual({ bytes: plain, verified: true });
    expect((await open(bareBlob(plain), key())).doubt).toContain('first 16 bytes are missing');
    expect((await open(bareBlob(plain), key(KEY, noise(16)))).doubt).toContain('first 16 bytes are wrong');
  });

  test('text is not verified, as it looks as good without its first block or with a mistyped IV', async () => {
    const mistyped = Buffer.from(IV).fill(IV[15] ^ 1, 15);
    expect(await open(bareBlob(TEXT), key())).toMatchObject({ bytes: TEXT.subarray(16), verified: false });
    expect((await open(bareBlob(TEXT), key(KEY, mistyped))).verified).toBe(false);
  });

  test.each([PDF, TEXT, Buffer.from('short')])('an IV of zeros is noticed, as a guess (%#)', async (plain) => {
    expect(await open(bareBlob(plain, KEY, Buffer.alloc(16)), key())).toMatchObject({ bytes: plain, verified: false });
  });

  test('a given IV may also stand in front, or follow from a password', async () => {
    expect((await open(ivFirstBlob(TEXT), key(KEY, IV))).bytes).toEqual(TEXT);
    const salted = Buffer.concat([Buffer.from('Salted__12345678'), bareBlob(TEXT)]);
    expect((await open(salted, key(KEY, IV))).bytes).toEqual(TEXT);
    await expect(open(salted, key())).rejects.toMatchObject(failure('wrong-key', '--password-file'));
  });

  test('characters that pass for hex serve as the key themselves where the content bears that out', async () => {
    const text = '0123456789abcdef0123456789abcdef';
    expect((await open(ivFirstBlob(PDF, Buffer.from(text)), parseSecret({ kind: 'key', key: text }))).bytes).toEqual(
      PDF,
    );
  });

  test('a single block asks for its IV', async () => {
    await expect(open(bareBlob(noise(5)), key())).rejects.toMatchObject(failure('wrong-key', '--iv'));
  });

  test('about one wrong key in 250 gets through, and none as verified', async () => {
    const blob = ivFirstBlob(PDF);
    const outcomes = [];
    for (let seed = 0; seed < 2500; seed++) outcomes.push(await outcomeOf(open(blob, key(noise(32, seed)))));
    expect(new Set(outcomes)).toEqual(new Set(['wrong-key', 'unverified']));
    expect(outcomes.filter((outcome) => outcome === 'unverified').length).toBeLessThan(20);
  });

  test('a wrong key fails on the two ends alone, also where the middle is a hole', async () => {
    const content = meteredContent(Buffer.concat([Buffer.alloc(8 * MIB), noise(32)]));
    await expect(openBlob({ label: 'a.enc', content }, key())).rejects.toMatchObject(failure('wrong-key', 'key'));
    expect(content.bytesRead).toBeLessThan(40_000);
  });

  test('the master key of the S3 encryption client unwraps the data key', async () => {
    const master = noise(16, 'master');
    const wrappedKey = { key: opensslEnc(KEY, ['-aes-128-ecb', '-K', master.toString('hex')]), iv: IV };
    const blob = { label: 'a.enc', content: bufferContent(bareBlob(TEXT)), wrappedKey };
    const plain = await openBlob(blob, key(master));
    expect([await collect(plain.chunks()), plain.verified]).toEqual([TEXT, true]);
    await expect(openBlob(blob, key())).rejects.toMatchObject(failure('wrong-key', 'master key'));
    const cutIv = { ...blob, wrappedKey: { ...wrappedKey, iv: noise(12) } };
    await expect(openBlob(cutIv, key(master))).rejects.toMatchObject(failure('damaged', '12 bytes'));
  });
});

describe('with a password', () => {
  const recipes = [128, 192, 256].flatMap((bits) =>
    ['-md md5', '-md sha256', '-pbkdf2'].map((kdf) => `-aes-${bits}-cbc ${kdf}`),
  );

  test.each(recipes)('works out %s', async (recipe) => {
    const flags = recipe.split(' ');
    for (const layout of [[], ['-a'], ['-a', '-A']]) {
      const blob = opensslEnc(PDF, [...flags, ...layout, '-pass', `pass:${PASSWORD}`]);
      expect(await open(blob, password())).toEqual({ bytes: PDF, verified: true });
    }
    expect(await open(saltedBlob(Buffer.from('hi'), flags), password())).toMatchObject({ verified: true });
    for (const plain of [noise(0), noise(15), noise(16), noise(5000)]) {
      expect(await open(saltedBlob(plain, flags), password())).toMatchObject({ bytes: plain, verified: false });
    }
  });

  test.each(['-pbkdf2 -md sha512', '-pbkdf2 -md sha1', '-md sha512', '-nosalt'])('also opens %s', async (flags) => {
    const blob = opensslEnc(TEXT, ['-aes-256-cbc', ...flags.split(' '), '-pass', `pass:${PASSWORD}`]);
    expect(await open(blob, password())).toEqual({ bytes: TEXT, verified: true });
  });

  test('needs to be told the iterations, and heeds what it is told', async () => {
    const blob = saltedBlob(PDF, ['-aes-192-cbc', '-iter', '77']);
    await expect(open(blob, password())).rejects.toMatchObject(failure('wrong-key', '--iter'));
    expect((await open(blob, password({ iterations: 77 }))).bytes).toEqual(PDF);
    expect(await outcomeOf(open(blob, password({ iterations: 77, bits: 256 })))).toBe('wrong-key');
  });

  test.each(['word\r\n', '\ufeffword\n', 'word\nsecond line\n'])('reads the file %j as OpenSSL does', async (text) => {
    const file = new Workspace().write('password', text);
    const secret = parsePasswordFile(Buffer.from(text), 'password', {});
    for (const pass of [`file:${file}`, 'pass:word']) {
      expect((await open(saltedBlob(noise(15), undefined, { pass }), secret)).bytes).toEqual(noise(15));
    }
    expect((await open(saltedBlob(PDF, undefined, { pass: `pass:${text}` }), secret)).bytes).toEqual(PDF);
  });

  /** A blob made with SHA-256 and 256 bits whose padding is also valid under MD5, which is tried first. */
  async function blobWithRival(plain) {
    for (let seed = 0; ; seed++) {
      const blob = saltedBlob(plain, ['-aes-256-cbc', '-md', 'sha256'], { seed });
      if ((await outcomeOf(open(blob, password({ kdf: 'md5' })))) === 'unverified') return blob;
    }
  }

  test('names the flags when several derivations fit, and lets them or a hash settle it', async () => {
    const plain = noise(95);
    const blob = await blobWithRival(plain);
    const flags = '--kdf md5 --bits \\d+ or --kdf sha256 --bits 256';
    await expect(open(blob, password())).rejects.toMatchObject(failure('ambiguous-key', flags));
    expect((await open(blob, password({ kdf: 'sha256', bits: 256 }))).bytes).toEqual(plain);
    expect((await open(blob, password(), { sha256: sha256(plain).toUpperCase() })).bytes).toEqual(plain);
  });

  test.each([
    ['a signature', Buffer.concat([Buffer.from('%PDF-'), noise(90)])],
    ['text', Buffer.from('fifteen letters')],
    ['orderly bytes', Buffer.alloc(95, '\x01\x02\x03')],
    ['longer padding', noise(94)],
  ])('prefers the derivation that shows %s', async (_, plain) => {
    expect((await open(await blobWithRival(plain), password())).bytes).toEqual(plain);
  });

  test('never opens a blob made with a key', async () => {
    const blob = ivFirstBlob(PDF);
    for (let seed = 0; seed < 150; seed++) {
      const opening = open(blob, password({ password: `guess ${seed}`, kdf: 'md5' }));
      await expect(opening).rejects.toMatchObject(failure('wrong-key', '--key-file'));
    }
  });

  test('stops when cancelled', async () => {
    await expect(open(saltedBlob(PDF), password(), { signal: AbortSignal.abort() })).rejects.toThrow('aborted');
  });
});

describe('a cut blob', () => {
  test.each([1, 16, 160])('is damaged, not wrongly keyed, when it lacks %i bytes', async (cut) => {
    for (const plain of [PDF, TEXT]) {
      const damaged = failure('damaged', 'cut short');
      await expect(open(ivFirstBlob(plain).subarray(0, -cut), key())).rejects.toMatchObject(damaged);
      await expect(open(saltedBlob(plain).subarray(0, -cut), password())).rejects.toMatchObject(damaged);
    }
  });

  test('of unknown content is named as a possible cause', async () => {
    const blob = ivFirstBlob(noise(500));
    await expect(open(blob.subarray(0, -3), key())).rejects.toMatchObject(failure('damaged', '525 bytes'));
    await expect(open(blob.subarray(0, -16), key())).rejects.toMatchObject(failure('wrong-key', 'incomplete'));
  });

  test.each([0, 5, 8, 12, 16, 20])('is damaged when %i bytes are left', async (size) => {
    expect(await outcomeOf(open(saltedBlob(PDF).subarray(0, size), password()))).toBe('damaged');
  });
});

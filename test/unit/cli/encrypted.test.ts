import { generateKeyPairSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  bareBlob,
  envelope,
  IV,
  ivFirstBlob,
  KEY,
  MIB,
  noise,
  opensslEnc,
  PASSWORD,
  saltedBlob,
  writeSparseBlob,
} from '../../support/blob-fixture.ts';
import { BlobWorkspace, WITH_KEY, WITH_PASSWORD, WITH_WRONG_KEY } from '../../support/blob-workspace.ts';
import { buildPdf } from '../../support/document-fixtures.ts';
import { buildEml } from '../../support/eml-fixture.ts';
import { filesBelow } from '../../support/files.ts';
import { buildMsg } from '../../support/msg-fixture.ts';
import { sha256 } from '../../support/workspace.ts';

const PDF = buildPdf('Report');
const REPORT = { name: 'report.pdf', status: 'ok', sha256: sha256(PDF) };
const withAttachment = (name, bytes) => ({ subject: 'Report', attachments: [{ name, bytes }] });
const inBase64 = (plain, ...flags) => opensslEnc(plain, ['-aes-256-cbc', '-a', ...flags, '-pass', `pass:${PASSWORD}`]);

const rsa = generateKeyPairSync('rsa', { modulusLength: 2048 });
const ENVELOPE = JSON.stringify(envelope(rsa.publicKey, { city: 'Bern' }));
const privateKeyIn = (workspace) => [
  '--private-key',
  workspace.write('keys/rsa', rsa.privateKey.export({ type: 'pkcs8', format: 'pem' })),
];

async function add(name, bytes, ...flags) {
  const workspace = new BlobWorkspace();
  workspace.write(name, bytes);
  const { status, lines } = await workspace.json('add', name, ...flags);
  return { workspace, status, result: lines[0], items: await workspace.items() };
}

describe('add with a key', () => {
  test.each([
    [128, 'in front'],
    [192, 'given'],
    [256, 'in front'],
    [256, 'given'],
  ])('of %i bits and the IV %s stores what OpenSSL encrypted, at every edge', async (bits, iv) => {
    const workspace = new BlobWorkspace();
    const key = noise(bits / 8, 'key');
    const plains = [0, 15, 16, MIB - 1, MIB, MIB + 1, 50 * MIB + 1].map((size) => noise(size, size));
    const encrypt = iv === 'given' ? bareBlob : ivFirstBlob;
    const paths = plains.map((plain) => workspace.write(`${plain.length}.bin.enc`, encrypt(plain, key)));
    const flags = [
      '--key-file',
      workspace.write('keys/raw', key),
      ...(iv === 'given' ? ['--iv', IV.toString('hex')] : []),
    ];
    expect((await workspace.json('add', ...paths, ...flags)).status).toBe(0);

    const stored = (await workspace.items()).map((item) => [
      item.name,
      item.status,
      item.sha256,
      sha256(workspace.read(item)),
    ]);
    const expected = plains.map((plain) => [`${plain.length}.bin`, 'unverified', sha256(plain), sha256(plain)]);
    expect(stored.sort()).toEqual(expected.sort());
  });

  test.each([
    ['the IV in front', () => ivFirstBlob(PDF), WITH_KEY],
    ['bare base64', () => bareBlob(PDF, KEY, IV, ['-a']), [...WITH_KEY, '--iv', IV.toString('hex')]],
    ['Salted__', () => saltedBlob(PDF, ['-aes-128-cbc', '-pbkdf2']), WITH_PASSWORD],
    ['the form of CryptoJS', () => inBase64(PDF, '-A', '-md', 'md5'), WITH_PASSWORD],
    ['chosen iterations', () => inBase64(PDF, '-iter', '1234'), [...WITH_PASSWORD, '--iter', '1234']],
  ])('stores report.pdf.enc with %s as report.pdf', async (_, blob, flags) => {
    const { workspace, items } = await add('report.pdf.enc', blob(), ...flags);
    expect(items).toMatchObject([{ ...REPORT, mediaType: 'application/pdf', warnings: [] }]);
    expect(workspace.visibleFiles()).toEqual([expect.stringMatching(/\/report\.pdf$/)]);
  });

  test('streams large base64, also from standard input', async () => {
    const plain = Buffer.concat([PDF, noise(20 * MIB)]);
    const workspace = new BlobWorkspace();
    await workspace.run(['add', '-', '--name', 'scan.pdf.aes', ...WITH_PASSWORD], { input: inBase64(plain) });
    expect(await workspace.items()).toMatchObject([{ name: 'scan.pdf', sha256: sha256(plain) }]);
    expect(workspace.leftovers()).toEqual([]);
  });

  test('decrypts base64 that has neither a header nor a telling name', async () => {
    const { items } = await add('report.txt', ivFirstBlob(PDF).toString('base64'), ...WITH_KEY);
    expect(items).toMatchObject([{ status: 'ok', sha256: sha256(PDF) }]);
  });

  test('unpacks an encrypted .msg', async () => {
    const { items } = await add('mail.msg.enc', ivFirstBlob(buildMsg(withAttachment('report.pdf', PDF))), ...WITH_KEY);
    expect(items).toMatchObject([{ name: 'mail.msg', kind: 'message', status: 'ok' }, REPORT]);
  });

  test('stores an envelope as JSON with its fields decrypted', async () => {
    const workspace = new BlobWorkspace();
    await workspace.run(['add', workspace.write('rider.json', ENVELOPE), ...privateKeyIn(workspace)]);
    const [item] = await workspace.items();
    expect([item.name, item.status, JSON.parse(workspace.read(item))]).toEqual(['rider.json', 'ok', { city: 'Bern' }]);
  });

  test.each([
    ['wrong-key', () => ivFirstBlob(PDF), WITH_WRONG_KEY],
    ['wrong-key', () => saltedBlob(PDF), ['--password-file', 'keys/right']],
    ['damaged', () => ivFirstBlob(PDF).subarray(0, -5), WITH_KEY],
    ['damaged', () => saltedBlob(PDF).subarray(0, -32), WITH_PASSWORD],
    ['hash-mismatch', () => ivFirstBlob(noise(20 * MIB)), [...WITH_KEY, '--sha256', sha256(PDF)]],
  ])('fails with %s and stores nothing (%#)', async (code, blob, flags) => {
    const { workspace, status, result, items } = await add('report.pdf.enc', blob(), ...flags);
    expect([status, result.error]).toEqual([1, { code, message: expect.stringContaining('report.pdf.enc') }]);
    expect([items, workspace.visibleFiles(), workspace.leftovers()]).toEqual([[], [], []]);
  });

  test('counts a matching --sha256 as proof', async () => {
    const { items } = await add('a.enc', ivFirstBlob(noise(99)), ...WITH_KEY, '--sha256', sha256(noise(99)));
    expect(items).toMatchObject([{ status: 'ok', warnings: [] }]);
  });

  test('warns that a forgotten --iv costs the first 16 bytes', async () => {
    const { items } = await add('a.csv.enc', bareBlob(Buffer.from('invoice,amount\n'.repeat(9))), ...WITH_KEY);
    expect(items).toMatchObject([{ status: 'unverified', warnings: [expect.stringContaining('first 16 bytes')] }]);
  });

  test('lets no secret into its output or the library', async () => {
    const workspace = new BlobWorkspace();
    const blobs = [workspace.write('a.enc', ivFirstBlob(noise(99))), workspace.write('b.enc', saltedBlob(PDF))];
    const written = [];
    for (const flags of [WITH_KEY, WITH_PASSWORD]) {
      const { bytes, stderr } = await workspace.run(['add', ...blobs, ...flags]);
      written.push(bytes, Buffer.from(stderr));
    }
    expect(await workspace.items()).toHaveLength(2);
    const all = Buffer.concat([
      ...written,
      ...filesBelow(workspace.library).map((path) => readFileSync(join(workspace.library, path))),
    ]);
    expect(
      [KEY, KEY.toString('hex'), KEY.toString('base64'), PASSWORD].filter((secret) => all.includes(secret)),
    ).toEqual([]);
  });

  test.runIf(process.platform === 'linux')(
    'fails at once on 10 GB if wrong, and can be cancelled if right',
    async () => {
      const workspace = new BlobWorkspace();
      writeSparseBlob(workspace.path('disk.enc'), 1e10);
      expect((await workspace.json('add', 'disk.enc', ...WITH_WRONG_KEY)).lines[0].error.code).toBe('wrong-key');
      const { status, screen } = await workspace.onTerminal(['add', 'disk.enc', ...WITH_KEY], /B\/s, .* left/, '\x03');
      expect([status, screen]).toEqual([1, expect.stringContaining('cancelled')]);
      expect([workspace.visibleFiles(), workspace.leftovers()]).toEqual([[], []]);
    },
  );
});

describe('without a key', () => {
  test.each([
    ['report.pdf.enc', () => ivFirstBlob(PDF), WITH_KEY],
    ['report.pdf.aes', () => ivFirstBlob(PDF), WITH_KEY],
    ['report.pdf.encrypted', () => Buffer.from(ivFirstBlob(PDF).toString('base64')), WITH_KEY],
    ['report.pdf', () => saltedBlob(PDF), WITH_PASSWORD],
    ['report.pdf', () => inBase64(PDF), WITH_PASSWORD],
  ])('%s is locked, and unlock keeps the original (%#)', async (name, makeBlob, flags) => {
    const blob = makeBlob();
    const { workspace, items } = await add(name, blob);
    expect(items).toMatchObject([{ name, status: 'locked' }]);
    const [locked] = items;

    const refused = await workspace.json('unlock', locked.id, ...WITH_WRONG_KEY);
    expect([refused.status, refused.lines[0].error.code]).toEqual([1, 'wrong-key']);
    expect(await workspace.items()).toEqual(items);

    expect((await workspace.json('unlock', locked.id, ...flags)).status).toBe(0);
    const [original, plain] = await workspace.items();
    expect([original, plain]).toMatchObject([
      { id: locked.id, status: 'ok' },
      { ...REPORT, parentId: locked.id },
    ]);
    expect([workspace.read(original), workspace.read(plain)]).toEqual([blob, PDF]);
    expect((await workspace.json('unlock', locked.id, ...flags)).lines).toMatchObject([{ outcome: 'duplicate' }]);
  });

  test('an envelope is locked until its private key is given', async () => {
    const { workspace, items } = await add('rider.json', ENVELOPE);
    expect(items).toMatchObject([{ status: 'locked' }]);
    await workspace.run(['unlock', items[0].id, ...privateKeyIn(workspace)]);
    expect(JSON.parse(workspace.read((await workspace.items())[1]))).toEqual({ city: 'Bern' });
  });

  test.each([
    ['mail.msg', buildMsg],
    ['mail.eml', buildEml],
  ])('a blob attached to %s is locked, and a message inside it is unpacked later', async (name, build) => {
    const blob = saltedBlob(buildMsg(withAttachment('report.pdf', PDF)));
    const { workspace, items } = await add(name, build(withAttachment('inner.msg.enc', blob)));
    expect(items).toMatchObject([{ status: 'ok' }, { name: 'inner.msg.enc', status: 'locked' }]);
    await workspace.run(['unlock', items[1].id, ...WITH_PASSWORD]);
    expect((await workspace.items()).slice(2)).toMatchObject([{ name: 'inner.msg', kind: 'message' }, REPORT]);
  });

  test.runIf(process.platform === 'linux')('unlock asks for the password on a terminal', async () => {
    const { workspace, items } = await add('report.pdf.enc', saltedBlob(PDF));
    await workspace.onTerminal(['unlock', items[0].id], /Password: /, `${PASSWORD}\r`);
    expect((await workspace.items())[1]).toMatchObject(REPORT);
  });
});

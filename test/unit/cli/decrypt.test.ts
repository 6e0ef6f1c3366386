import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { IV, ivFirstBlob, KEY, MIB, noise, PASSWORD, saltedBlob, writeSparseBlob } from '../../support/blob-fixture.ts';
import { BlobWorkspace, WITH_KEY, WITH_PASSWORD, WITH_WRONG_KEY } from '../../support/blob-workspace.ts';
import { buildPdf } from '../../support/document-fixtures.ts';
import { sha256 } from '../../support/workspace.ts';

const PDF = buildPdf('Report');
const DECRYPT = ['decrypt', 'a.enc', 'out'];

function workspaceWith(blob) {
  const workspace = new BlobWorkspace();
  workspace.write('a.enc', blob);
  return workspace;
}

const outputOf = (workspace) => readFileSync(workspace.path('out'));
const newFilesIn = (workspace) => readdirSync(workspace.folder).filter((name) => name !== 'a.enc' && name !== 'keys');

test('writes the plaintext and nothing else, and says whether it is verified', async () => {
  const workspace = workspaceWith(saltedBlob(PDF));
  const { status, lines } = await workspace.json(...DECRYPT, ...WITH_PASSWORD);
  const line = { source: 'a.enc', outcome: 'decrypted', output: 'out', size: PDF.length, sha256: sha256(PDF) };
  expect([status, lines]).toEqual([0, [{ ...line, status: 'ok', warnings: [] }]]);
  expect([outputOf(workspace), newFilesIn(workspace)]).toEqual([PDF, ['out']]);

  const unknown = await workspaceWith(ivFirstBlob(noise(99))).run([...DECRYPT, ...WITH_KEY]);
  expect([unknown.status, unknown.stderr]).toEqual([0, expect.stringContaining('unverified')]);
});

test.each([
  ['0-0', 0, 1],
  ['15-16', 15, 17],
  [`${MIB - 1}-${2 * MIB}`, MIB - 1, 2 * MIB + 1],
  ['2000000-99999999', 2_000_000, undefined],
  ['2000000-', 2_000_000, undefined],
])('--range %s includes both ends', async (range, start, end) => {
  const plain = noise(2 * MIB + 5);
  const workspace = workspaceWith(ivFirstBlob(plain));
  await workspace.run([...DECRYPT, ...WITH_KEY, '--range', range]);
  expect(outputOf(workspace).equals(plain.subarray(start, end))).toBe(true);
});

test('--sha256 verifies what nothing else does', async () => {
  const workspace = workspaceWith(ivFirstBlob(noise(99)));
  const { lines } = await workspace.json(...DECRYPT, ...WITH_KEY, '--sha256', sha256(noise(99)));
  expect(lines).toMatchObject([{ status: 'ok' }]);
});

test.each([
  ['wrong-key', [...DECRYPT, ...WITH_WRONG_KEY]],
  ['hash-mismatch', [...DECRYPT, ...WITH_KEY, '--sha256', sha256('other')]],
  ['refused', [...DECRYPT, ...WITH_KEY, '--range', `${PDF.length}-99999`]],
  ['not-found', ['decrypt', 'missing.enc', 'out', ...WITH_KEY]],
  ['write-failed', ['decrypt', 'a.enc', 'missing/out', ...WITH_KEY]],
  ['exists', ['decrypt', 'a.enc', 'a.enc', ...WITH_KEY]],
])('fails with %s and leaves nothing', async (code, args) => {
  const workspace = workspaceWith(ivFirstBlob(PDF));
  const { status, lines } = await workspace.json(...args);
  expect([status, lines[0].error.code, newFilesIn(workspace)]).toEqual([1, code, []]);
  expect(readFileSync(workspace.path('a.enc'))).toEqual(ivFirstBlob(PDF));
});

test.each([
  [[], 'A key is needed'],
  [[...WITH_KEY, ...WITH_PASSWORD], 'exclude each other'],
  [[...WITH_PASSWORD, '--iv', IV.toString('hex')], '--iv goes with --key-file'],
  [[...WITH_KEY, '--iv', 'abcd'], 'has 4 hex digits'],
  [[...WITH_KEY, '--bits', '256'], 'go with a password'],
  [[...WITH_PASSWORD, '--bits', '64'], '128, 192, 256'],
  [[...WITH_PASSWORD, '--kdf', 'scrypt'], 'md5, sha256, pbkdf2'],
  [[...WITH_PASSWORD, '--iter', '0'], 'whole number'],
  [[...WITH_PASSWORD, '--iter', '5', '--kdf', 'md5'], 'only with --kdf pbkdf2'],
  [['--ask-password'], 'needs a terminal'],
  [[...WITH_KEY, '--range', '9-3'], 'FIRST-LAST'],
  [[...WITH_KEY, '--range', 'all'], 'FIRST-LAST'],
  [[...WITH_KEY, '--range', '1-2', '--sha256', sha256('')], 'cannot be used with'],
])('%j is wrong usage', async (flags, explanation) => {
  const { status, stderr } = await workspaceWith('').run([...DECRYPT, ...flags]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(explanation)]);
});

test.each([
  ['--key-file', KEY.toString('hex')],
  ['--key-file', `/${KEY.toString('base64')}`],
  ['--password-file', PASSWORD],
  ['--private-key', 'x'.repeat(300)],
])('a secret given to %s instead of a file is not repeated', async (flag, secret) => {
  const { status, stdout, stderr } = await workspaceWith('').run([...DECRYPT, flag, secret]);
  expect([status, stderr]).toEqual([1, expect.stringContaining(flag)]);
  expect(stdout + stderr).not.toContain(secret);
});

describe.runIf(process.platform === 'linux')('on Linux', () => {
  function workspaceWithHole(size) {
    const workspace = new BlobWorkspace();
    writeSparseBlob(workspace.path('a.enc'), size);
    return workspace;
  }

  test('a wrong key and a far range need no pass over a terabyte', async () => {
    const workspace = workspaceWithHole(2 ** 40);
    expect((await workspace.json(...DECRYPT, ...WITH_WRONG_KEY)).lines[0].error.code).toBe('wrong-key');
    const { lines } = await workspace.json(...DECRYPT, ...WITH_KEY, '--range', `${2 ** 39}-${2 ** 39 + 99}`);
    expect(lines).toMatchObject([{ size: 100 }]);
  });

  test('never follows a link that leads nowhere', async () => {
    const workspace = workspaceWith(ivFirstBlob(PDF));
    symlinkSync('elsewhere', workspace.path('out'));
    expect((await workspace.json(...DECRYPT, ...WITH_KEY)).lines[0].error.code).toBe('exists');
    expect(existsSync(workspace.path('elsewhere'))).toBe(false);
  });

  test('never overwrites a file that appears while it works', async () => {
    const workspace = workspaceWithHole(400 * MIB);
    const { finished } = workspace.start([...DECRYPT, ...WITH_KEY, '--json']);
    await expect.poll(() => newFilesIn(workspace), { interval: 1 }).toHaveLength(1);
    workspace.write('out', 'first');
    expect((await finished).lines[0].error.code).toBe('exists');
    expect([outputOf(workspace).toString(), newFilesIn(workspace)]).toEqual(['first', ['out']]);
  });

  test('shows bytes, speed and time left, and Ctrl+C leaves nothing', async () => {
    const workspace = workspaceWithHole(8192 * MIB);
    const { status, screen } = await workspace.onTerminal(
      [...DECRYPT, ...WITH_KEY],
      /of 8\.6 GB, .*B\/s, .* left/,
      '\x03',
    );
    expect([status, screen, newFilesIn(workspace)]).toEqual([1, expect.stringContaining('cancelled'), []]);
  });

  test('given no key, asks for a password without showing it', async () => {
    const workspace = workspaceWith(saltedBlob(PDF));
    const { status, screen } = await workspace.onTerminal(DECRYPT, /Password: /, `${PASSWORD}x\x7f\r`);
    expect([status, outputOf(workspace)]).toEqual([0, PDF]);
    expect(screen).not.toContain('horse');
  });

  test.each(['\x03', '\x04'])('%j at the prompt cancels', async (key) => {
    const workspace = workspaceWith(saltedBlob(PDF));
    const { status, screen } = await workspace.onTerminal([...DECRYPT, '--ask-password'], /Password: /, key);
    expect([status, screen, newFilesIn(workspace)]).toEqual([1, expect.stringContaining('Cancelled'), []]);
  });
});

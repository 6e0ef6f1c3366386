import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, onTestFinished, test } from 'vitest';
import { FETCHED_AT_ONCE } from '../../electron/engine/ingest/sources/fetch-early.ts';
import { PROJECT } from '../../electron/tooling/programs.ts';
import { noise } from '../support/blob-fixture.ts';
import { OFFER_PDF } from '../support/document-fixtures.ts';
import { writeOffer } from '../support/installed.ts';
import { WindowsWorkspace } from './support/command-line.ts';
import { windowsPath, wineEnvironment } from './support/wine.ts';

const LOCKED = readFileSync(join(PROJECT, 'test/samples/report.pdf.enc'));
const PASSWORD = 'correct horse';

const wine = (...args) =>
  execFileSync('wine', args, { env: wineEnvironment(inject('stage')), encoding: 'utf8', stdio: 'pipe' });

test('wildcards are expanded, bytes pass unchanged, and stored files are marked and read-only', async () => {
  // Else Wine calls every name with a dot hidden.
  wine('reg', 'add', 'HKCU\\Software\\Wine', '/v', 'ShowDotFiles', '/d', 'Y', '/f');
  const desk = new WindowsWorkspace();
  const bytes = noise(300_000);
  writeOffer(desk.folder);
  desk.write('scans/Größe.BIN', bytes);
  desk.write('scans/left out.txt', 'left out');

  const added = await desk.run(['add', '*.msg', 'sc?ns\\*.bin', '*.docx', '-', '--name', 'b.bin', '--json'], {
    input: bytes,
  });
  const [, scan] = added.lines;
  expect(added.lines).toMatchObject([
    { source: 'Offer for March.msg', outcome: 'stored' },
    { source: 'scans\\Größe.BIN', outcome: 'stored' },
    { source: '*.docx', error: { code: 'not-found' } },
    { source: '-', outcome: 'duplicate', id: scan.id },
  ]);
  expect(added.marked.length).toBeGreaterThanOrEqual(3);
  expect(desk.visibleFiles().map((path) => statSync(join(desk.library, path)).mode & 0o222)).toEqual([0, 0, 0]);
  expect(wine('attrib', windowsPath(join(desk.library, '.intray')))).toMatch(/^[A-Z ]*H[A-Z ]* Z:/);

  const [found] = await desk.done('list', 'ergonomic');
  expect(desk.read(found)).toEqual(OFFER_PDF);
  expect((await desk.run(['cat', scan.id])).bytes.equals(bytes)).toBe(true);
});

test('blobs are unlocked and decrypted, also with a password typed in the console', async () => {
  const desk = new WindowsWorkspace();
  desk.write('report.pdf.enc', LOCKED);
  desk.write('password.txt', `${PASSWORD}\r\n`);
  const [{ id }] = await desk.done('add', 'report.pdf.enc');
  expect(await desk.done('unlock', id, '--password-file', 'password.txt')).toMatchObject([{ outcome: 'stored' }]);

  const args = ['decrypt', 'report.pdf.enc', 'report.pdf', '--ask-password'];
  expect(await desk.run(args)).toMatchObject({ status: 2, stderr: expect.stringContaining('--password-file') });
  const screen = await desk.typeInConsole(args, `${PASSWORD}\r`);
  expect(screen).toContain('decrypted');
  expect(screen).not.toContain('horse');
  expect(readFileSync(desk.path('report.pdf'))).toEqual(desk.read({ path: desk.visibleFiles()[0] }));
});

function mapDrive(letter: string, folder: string) {
  const drive = join(inject('stage'), `prefix/dosdevices/${letter}:`);
  symlinkSync(folder, drive);
  onTestFinished(() => rmSync(drive));
}

test('a library at the root of a drive does not take itself in', async () => {
  const desk = new WindowsWorkspace();
  mkdirSync(desk.library);
  mapDrive('r', desk.library);

  const { lines } = await desk.json('add', 'R:\\', windowsPath(writeOffer(desk.folder)), '--library', 'R:\\');
  expect(lines).toMatchObject([{ error: { code: 'refused' } }, { outcome: 'stored' }]);
  expect(await desk.done('verify', '--library', 'R:\\')).toEqual([]);
});

test('files on another drive, which are read many at once, are stored whole and in order', async () => {
  const desk = new WindowsWorkspace();
  const other = mkdtempSync('/dev/shm/intray-test-');
  onTestFinished(() => rmSync(other, { recursive: true }));
  mapDrive('s', other);
  const files = Array.from({ length: 2 * FETCHED_AT_ONCE.count }, (_, index) => ({
    name: `${100 + index}.bin`,
    bytes: noise(1000 + index),
  }));
  for (const { name, bytes } of files) writeFileSync(join(other, name), bytes);

  const added = await desk.done('add', 'S:\\', '--no-text');
  const items = new Map((await desk.done('list')).map((item) => [item.id, item]));
  expect(added.map(({ id }) => ({ name: items.get(id).name, bytes: desk.read(items.get(id)) }))).toEqual(files);
});

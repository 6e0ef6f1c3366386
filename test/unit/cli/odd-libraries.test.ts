import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openSqlite } from '../../../electron/engine/catalogue/sqlite/open.ts';
import { CATALOGUE_FILE } from '../../../electron/engine/layout.ts';
import { buildEml, buildMbox } from '../../support/eml-fixture.ts';
import { Workspace } from '../../support/workspace.ts';

/** A library of files that someone put there, catalogued where they lie. */
async function libraryOf(files) {
  const workspace = new Workspace();
  for (const [path, bytes] of Object.entries(files)) workspace.write(`library/${path}`, bytes);
  expect((await workspace.json('rebuild')).status).toBe(0);
  return workspace;
}

async function unlockedInRoot() {
  const workspace = await libraryOf({ 'report.pdf.enc': readFileSync('test/samples/report.pdf.enc') });
  const [blob] = await workspace.items();
  await workspace.json('unlock', blob.id, '--password-file', workspace.write('password', 'correct horse'));
  return workspace;
}

async function expectImported(archive, items) {
  const target = new Workspace();
  expect(await target.json('import', archive)).toMatchObject({ status: 0 });
  const hashes = (list) => list.map(({ id, sha256 }) => `${id} ${sha256}`).sort();
  expect(hashes(await target.items())).toEqual(hashes(items));
}

async function expectRoundTrip(workspace) {
  for (const format of ['zip', 'folder', 'bagit']) {
    expect(await workspace.json('export', format, '--format', format)).toMatchObject({ status: 0 });
    await expectImported(workspace.path(format), await workspace.items());
  }
}

test('what is unlocked in the library’s root lies beside it, and comes through an export', async () => {
  const workspace = await unlockedInRoot();
  expect((await workspace.items()).map(({ path }) => path)).toEqual(['report.pdf.enc', 'report.pdf']);
  await expectRoundTrip(workspace);
});

test('the messages of a mailbox in the root get relative paths', async () => {
  const box = buildMbox([buildEml({ subject: 'One' }), buildEml({ subject: 'Two' })]);
  const workspace = await libraryOf({ 'box.mbox': box });
  await workspace.json('add', workspace.write('box.mbox', box));
  expect((await workspace.items()).map(({ path }) => path[0] === '/')).toEqual([false, false, false]);
  await expectRoundTrip(workspace);
});

test('an archive in which library format 4 wrote such a path with a slash imports', async () => {
  const workspace = await unlockedInRoot();
  await workspace.json('export', 'out', '--format', 'folder');
  const manifest = workspace.path('out/manifest.json');
  const text = readFileSync(manifest, 'utf8').replace('"path":"report.pdf"', '"path":"/report.pdf"');
  for (const path of [manifest, workspace.path('out/SHA256SUMS')]) rmSync(path, { force: true });
  writeFileSync(manifest, text);
  await expectImported(workspace.path('out'), await workspace.items());
});

test.skipIf(process.platform === 'win32')('names that import would misread are exported under others', async () => {
  const paths = ['\\a.txt', 'b\\..\\c.txt', 'c:/d.txt', 'data/manifest.json', '.intray-unfinished-x/e.txt'];
  await expectRoundTrip(await libraryOf(Object.fromEntries(paths.map((path) => [path, path]))));
});

test('an item that import would refuse fails the export by name', async () => {
  const workspace = await libraryOf({ 'a.txt': 'a' });
  openSqlite(join(workspace.library, CATALOGUE_FILE), {}).exec("UPDATE items SET added_at = 'never'").close();
  const { status, stderr } = await workspace.json('export', 'out.zip', '--format', 'zip');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/a\.txt could not be imported again \(addedAt/)]);
  expect(existsSync(workspace.path('out.zip'))).toBe(false);
});

test.each([
  'list',
  'list word',
  'cat id',
  'verify',
  'export out --format zip',
  'remove id',
  'restore id',
  'empty-trash',
  'rebuild',
  'webhook list',
  'webhook log',
  'webhook deliver',
  'webhook retry id',
  'webhook remove id',
])('"%s" reports a mistyped library, and creates none', async (command) => {
  const workspace = new Workspace();
  const { status, stderr } = await workspace.run([...command.split(' '), '--library', 'mistyped']);
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining(`There is no library at ${workspace.path('mistyped')}`),
  ]);
  expect(readdirSync(workspace.folder)).toEqual([]);
});

test('before anything is stored, the default library lists as empty', async () => {
  const workspace = new Workspace();
  const env = { INTRAY_LIBRARY: '', HOME: workspace.folder, USERPROFILE: workspace.folder };
  expect(await workspace.run(['list', '--json'], { env })).toMatchObject({ status: 0, stdout: '' });
});

test('stray folders in the private folder break nothing, and those in the journal stay', async () => {
  const workspace = await libraryOf({ 'a.txt': 'a' });
  const strays = ['journal/New folder', `journal/${crypto.randomUUID()}`, `trash/${crypto.randomUUID()}`];
  const paths = strays.map((path) => join(workspace.library, '.intray', path));
  for (const path of paths) mkdirSync(path);
  expect(await workspace.items()).toHaveLength(1);
  expect((await workspace.json('add', workspace.write('b.txt', 'b'))).status).toBe(0);
  rmSync(join(workspace.library, CATALOGUE_FILE));
  expect((await workspace.json('rebuild')).lines).toEqual([{ replaced: true, catalogued: 2 }]);
  expect(paths.map(existsSync)).toEqual([true, true, true]);
});

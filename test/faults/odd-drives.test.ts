import { readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join, parse } from 'node:path';
import { describe, expect, test } from 'vitest';
import { inputsAt } from '../../electron/engine/ingest/sources/file-inputs.ts';
import { PROJECT } from '../../electron/tooling/programs.ts';
import { writeOffer } from '../support/installed.ts';
import { Workspace } from '../support/workspace.ts';
import { CAN_INJECT, faultEnvironment, runWithFault } from './injector.ts';

describe.runIf(CAN_INJECT).each([
  ['whose listings call every file a link, like OneDrive', { cloud: true }],
  ['on which the system resolves no path', { noRealPath: true }],
])('a drive %s', (_, fault) => {
  test('holds a library, its inputs and its backup', async () => {
    const workspace = new Workspace();
    const run = (...args) => runWithFault(workspace, args, fault);
    workspace.write('inbox/deep/note.txt', 'note');
    expect((await run('add', 'inbox', writeOffer(workspace.folder))).lines).toMatchObject([
      { outcome: 'stored' },
      { outcome: 'stored' },
    ]);
    expect((await run('add', 'library')).lines).toMatchObject([{ error: { code: 'refused' } }]);
    expect(await run('verify')).toMatchObject({ status: 0, stdout: '' });
    expect((await run('export', 'backup', '--format', 'folder')).lines).toMatchObject([{ items: 3 }]);

    const imported = await run('import', 'backup', '--library', 'second');
    expect(imported.status, imported.stdout + imported.stderr).toBe(0);
    rmSync(workspace.path('second/.intray/catalogue.sqlite'));
    await run('rebuild', '--library', 'second');
    expect((await run('list', '--all', '--library', 'second')).lines).toHaveLength(3);
  });

  test('holds folders to file in', async () => {
    const workspace = new Workspace();
    const run = (...args) => runWithFault(workspace, args, fault);
    await run('add', workspace.write('note.txt', 'note'), '--to', 'Clients/Acme');
    expect((await run('folder', 'list', 'Clients')).lines).toMatchObject([{ path: 'Clients/Acme', count: 1 }]);
    expect((await run('folder', 'remove', 'Clients')).lines).toMatchObject([{ items: 1 }]);
  });

  test('can be watched, and its real links are still not followed', async () => {
    const workspace = new Workspace();
    workspace.write('inbox/deep/scan.txt', 'scan');
    symlinkSync(workspace.write('private.txt', 'private'), workspace.path('inbox/a link.txt'));
    const env = faultEnvironment(workspace, fault);
    const { child, finished } = workspace.start(['watch', 'inbox', '--settle', '0.1', '--json'], { env });
    await expect
      .poll(async () => (await workspace.items()).length)
      .toBeGreaterThan(0)
      .finally(() => child.kill());
    expect((await finished).lines).toMatchObject([{ source: expect.stringMatching(/scan\.txt$/), outcome: 'stored' }]);
  });
});

test('only one file takes the types of a folder’s entries from its listing', () => {
  const sources = readdirSync(join(PROJECT, 'electron'), { recursive: true }).filter((path) => path.endsWith('.ts'));
  const using = (pattern) =>
    sources.filter((path) => pattern.test(readFileSync(join(PROJECT, 'electron', path), 'utf8')));
  expect(using(/withFileTypes|\bopendir/), 'use entriesOf').toEqual([join('engine', 'folder-entries.ts')]);
  expect(using(/\brealpath\(|realpathSync\.native/), 'use realPathOf').toEqual([join('engine', 'real-path.ts')]);
});

describe('a library at the root of a drive', () => {
  test('does not take in its own folders', async () => {
    const workspace = new Workspace();
    workspace.write('2026/stored.txt', 'stored');
    const { value: input } = await inputsAt([workspace.path('2026')], parse(workspace.folder).root).next();
    await expect(input.open()).rejects.toMatchObject({ code: 'refused' });
  });

  test('leaves the system’s folders alone', async () => {
    const workspace = new Workspace();
    await workspace.json('add', workspace.write('kept.txt', 'kept'));
    workspace.write('library/$RECYCLE.BIN/S-1-5-21/$R0A1B2C.txt', 'deleted');
    workspace.write('library/System Volume Information/IndexerVolumeGuid', 'guid');
    expect((await workspace.json('folder', 'list')).stdout).not.toMatch(/RECYCLE|Volume/);
    expect(await workspace.json('verify')).toMatchObject({ status: 0, stdout: '' });
    rmSync(workspace.path('library/.intray/catalogue.sqlite'));
    await workspace.json('rebuild');
    expect(await workspace.items()).toMatchObject([{ name: 'kept.txt' }]);
  });
});

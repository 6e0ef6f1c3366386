import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { RELEASES } from '../../support/released.ts';
import { sha256, Workspace } from '../../support/workspace.ts';

const byId = (items) => items.toSorted((first, second) => first.id.localeCompare(second.id));
const [id, text, number] = [expect.stringMatching(/^[0-9a-f-]{36}$/), expect.any(String), expect.any(Number)];

describe.for(RELEASES)('release $name', ({ expected, archive, unpack }) => {
  async function expectSound(workspace) {
    expect(await workspace.json('verify')).toMatchObject({ status: 0, lines: [] });
    for (const item of expected.items) expect(sha256(workspace.read(item))).toBe(item.sha256);
  }

  async function expectSearches(workspace, inOrder = (ids) => ids) {
    for (const [query, ids] of Object.entries(expected.searches)) {
      const { lines } = await workspace.json('list', query);
      expect(inOrder(lines.map((item) => item.id)), query).toEqual(inOrder(ids));
    }
  }

  test('its library opens whole', async () => {
    const workspace = unpack();
    expect((await workspace.json('list', '--all')).lines).toMatchObject(expected.items);
    expect((await workspace.json('list', '--trash')).lines).toMatchObject(expected.trash);
    expect((await workspace.json('webhook', 'list')).lines).toMatchObject(expected.webhooks);
    await expectSearches(workspace);
    await expectSound(workspace);
  });

  test('its archive imports', async () => {
    const workspace = new Workspace();
    const { status, lines } = await workspace.json('import', archive);
    expect([status, lines]).toMatchObject([0, lines.map(() => ({ source: text, outcome: 'stored', id }))]);
    expect(byId(await workspace.items())).toMatchObject(byId(expected.items));
    await expectSearches(workspace, (ids) => ids.toSorted());
    await expectSound(workspace);
  });

  test('every command keeps its flags', async () => {
    const workspace = new Workspace();
    for (const [command, flags] of Object.entries(expected.flags)) {
      const { stdout } = await workspace.run([...command.split(' '), '--help']);
      expect(stdout.match(/--[\w-]+/g), command).toEqual(expect.arrayContaining(flags));
    }
  });

  test('every command goes on with its library, with the same fields and exit status', async () => {
    const workspace = unpack();
    const named = (name) => expected.items.find((item) => item.name === name);
    const [blob, message, [removed]] = [named('report.pdf.enc'), named('Minutes.eml'), expected.trash];
    const pathOf = (item) => join(workspace.library, item.path);
    const password = ['--password-file', workspace.write('password', 'correct horse')];
    const failed = (code) => ({ outcome: 'failed', error: { code, message: text } });
    const prints = async (args, status, lines) =>
      expect(await workspace.json(...args), args[0]).toMatchObject({ status, lines });

    await prints(['add', pathOf(message), 'absent.txt'], 1, [
      { source: pathOf(message), outcome: 'duplicate', id: message.id },
      { source: 'absent.txt', ...failed('not-found') },
    ]);
    await prints(['unlock', blob.id, ...password], 0, [{ source: blob.id, outcome: 'stored', id }]);
    await prints(['decrypt', pathOf(blob), 'plain.pdf', ...password], 0, [
      {
        source: pathOf(blob),
        outcome: 'decrypted',
        output: 'plain.pdf',
        size: number,
        sha256: text,
        status: 'ok',
        warnings: [],
      },
    ]);
    expect(sha256((await workspace.run(['cat', message.id])).bytes)).toBe(message.sha256);
    await prints(['restore', removed.id, 'absent'], 1, [
      { id: removed.id, outcome: 'restored' },
      { id: 'absent', ...failed('not-found') },
    ]);
    await prints(['remove', removed.id], 0, [{ id: removed.id, outcome: 'removed' }]);
    await prints(['empty-trash'], 0, [{ deleted: 2 }]);
    await prints(['export', 'all.zip', '--format', 'zip'], 0, [
      { destination: 'all.zip', format: 'zip', items: expected.items.length + 1, bytes: number },
    ]);
    await prints(['rebuild'], 0, [{ replaced: false, catalogued: 0 }]);
    await prints(['webhook', 'retry', expected.webhooks[0].id], 0, [{ queued: 0 }]);
    await prints(['webhook', 'remove', expected.webhooks[0].url], 0, [{ id, outcome: 'removed' }]);
    await prints(['export', 'all.zip'], 2, []);
    rmSync(pathOf(message));
    await prints(['verify'], 1, [{ problem: 'missing', path: message.path, id: message.id, message: text }]);
  });
});

import { existsSync, mkdirSync, readdirSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { WAIT_MS } from '../../electron/engine/retry.ts';
import { buildMsg } from '../support/msg-fixture.ts';
import { Workspace } from '../support/workspace.ts';
import { CAN_INJECT, faultEnvironment, holdOpen, runWithFault } from './injector.ts';

async function libraryOfThree(fault = {}) {
  const workspace = new Workspace();
  const offer = buildMsg({ subject: 'Offer', attachments: [{ name: 'prices.csv', bytes: 'item,price' }] });
  await workspace.json('add', workspace.write('offer.msg', offer), workspace.write('other.txt', 'other'));
  const items = await workspace.items();
  const [message, attachment, other] = ['.msg', '.csv', '.txt'].map((end) =>
    items.find(({ path }) => path.endsWith(end)),
  );
  const inLibrary = (path) => join(workspace.library, path);
  const run = (...args) => runWithFault(workspace, args, fault);
  const expectSound = async () => {
    expect(await run('verify')).toMatchObject({ status: 0, stdout: '' });
    expect(workspace.leftovers()).toEqual([]);
  };
  /** Leaves what a process does that dies between its moves and its commit. */
  const dieAfter = (...moves) => {
    workspace.write(`library/.intray/journal/${crypto.randomUUID()}`, JSON.stringify(moves));
    for (const { from, to } of moves) {
      mkdirSync(dirname(inLibrary(to)), { recursive: true });
      renameSync(inLibrary(from), inLibrary(to));
    }
  };
  return { workspace, message, attachment, other, inLibrary, run, expectSound, dieAfter };
}

const refusal = (name) => ({
  outcome: 'failed',
  error: { code: 'write-failed', message: expect.stringContaining(`${name} is open in another program`) },
});

describe.runIf(CAN_INJECT)('a file that is open in another program', () => {
  test.each([false, true])('is not removed, and blocks nothing (no links: %s)', async (noLinks) => {
    const { workspace, message, attachment, other, inLibrary, run, expectSound } = await libraryOfThree({ noLinks });
    const close = holdOpen(workspace, inLibrary(attachment.path));

    expect((await run('remove', message.id, other.id)).lines).toMatchObject([
      refusal('prices.csv'),
      { outcome: 'removed' },
    ]);
    expect(workspace.visibleFiles()).toEqual([message.path, attachment.path]);
    expect((await run('list')).lines).toEqual([message]);
    expect((await run('add', workspace.write('new.txt', 'new'))).lines).toMatchObject([{ outcome: 'stored' }]);

    close();
    expect((await run('remove', message.id)).lines).toMatchObject([{ outcome: 'removed' }]);
    await expectSound();
  });

  test('is not moved, but the others are', async () => {
    const { workspace, message, other, inLibrary, run, expectSound } = await libraryOfThree({ noLinks: true });
    holdOpen(workspace, inLibrary(other.path));
    expect((await run('move', other.id, message.id, '--to', 'Clients')).lines).toMatchObject([
      { id: other.id, ...refusal('other.txt') },
      { id: message.id, outcome: 'moved' },
    ]);
    await expectSound();
  });

  test('goes back after a crash once it is closed, and what went back earlier is not undone twice', async () => {
    const { workspace, attachment, other, inLibrary, run, expectSound, dieAfter } = await libraryOfThree({
      noLinks: true,
    });
    dieAfter(
      { from: other.path, to: `.intray/trash/${other.id}.txt`, size: other.size },
      { from: attachment.path, to: 'Clients/prices.csv', size: attachment.size },
    );
    const close = holdOpen(workspace, inLibrary('Clients/prices.csv'));

    expect((await run('list')).lines).toHaveLength(2);
    expect((await run('remove', other.id)).lines).toMatchObject([{ outcome: 'removed' }]);
    expect((await run('remove', attachment.id)).lines).toMatchObject([refusal('prices.csv')]);
    expect(existsSync(inLibrary('Clients/prices.csv'))).toBe(true);

    close();
    await expectSound();
    expect(workspace.read(attachment).toString()).toBe('item,price');
    expect((await run('cat', other.id)).stdout).toBe('other');
  });

  test('stops no write if it is a journal entry, and that entry is never undone', async () => {
    const { workspace, other, message, run, expectSound, dieAfter } = await libraryOfThree();
    dieAfter({ from: other.path, to: `.intray/trash/${other.id}.txt`, size: other.size });
    const close = holdOpen(workspace, workspace.path(`library/.intray/journal/${workspace.leftovers()[0]}`));
    expect((await run('remove', other.id, message.id)).status).toBe(0);
    close();
    await expectSound();
    expect(workspace.visibleFiles()).toEqual([]);
  });

  test('is waited for longer in staging, where only a virus scanner opens it', async () => {
    const workspace = new Workspace();
    const env = faultEnvironment(workspace, { noLinks: true });
    const { child, finished } = workspace.start(['add', '-', '--name', 'scan.bin', '--json'], { env });
    child.stdin.write(Buffer.alloc(40 << 20, 'scan'));
    const staging = workspace.path('library/.intray/staging');
    const staged = () => readdirSync(staging, { recursive: true }).find((path) => /\.spill\/./.test(path));
    await expect.poll(staged).toBeDefined();
    const close = holdOpen(workspace, join(staging, staged()));
    child.stdin.end();

    await setTimeout(WAIT_MS.brief * 2);
    expect(child.exitCode).toBeNull();
    close();
    expect((await finished).lines).toMatchObject([{ outcome: 'stored' }]);
  });
});

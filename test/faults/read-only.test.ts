import { expect, test } from 'vitest';
import { Workspace } from '../support/workspace.ts';
import { CAN_INJECT, runWithFault } from './injector.ts';

test.runIf(CAN_INJECT)(
  'a read-only library can be read in every way, and refuses each input with the reason',
  async () => {
    const workspace = new Workspace();
    await workspace.json('add', workspace.write('kept.txt', 'Quarterly figures'));
    const [item] = await workspace.items();
    const run = (...args) => runWithFault(workspace, args, { kind: 'read-only', at: 1, folder: workspace.library });

    expect((await run('list', 'quarterly')).lines).toEqual([item]);
    expect((await run('cat', item.id)).stdout).toBe('Quarterly figures');
    expect(await run('verify')).toMatchObject({ status: 0, stdout: '' });
    expect((await run('export', 'copy.zip', '--format', 'zip')).lines).toMatchObject([{ items: 1 }]);
    expect(await run('add', workspace.write('new.txt', 'new'))).toMatchObject({
      status: 1,
      lines: [
        { outcome: 'failed', error: { code: 'library-unavailable', message: expect.stringContaining('not allowed') } },
      ],
    });
    expect(await workspace.items()).toEqual([item]);
  },
);

test('a library that cannot be opened fails each input', async () => {
  const workspace = new Workspace();
  workspace.write('library', 'a file in its place');
  const { status, lines } = await workspace.json('add', 'a.txt', 'b.txt');
  expect([status, lines]).toMatchObject([
    1,
    ['a.txt', 'b.txt'].map((source) => ({ source, error: { code: 'library-unavailable' } })),
  ]);
});

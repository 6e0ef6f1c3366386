import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buildEml } from '../../support/eml-fixture.ts';
import { Workspace } from '../../support/workspace.ts';

const offer = buildEml({ subject: 'Offer', attachments: [{ name: 'prices.txt', bytes: 'cement' }] });

function commandLine() {
  const workspace = new Workspace();
  const prints = async (args, status, lines) =>
    expect(await workspace.json(...args), args.join(' ')).toMatchObject({ status, lines });
  return { workspace, prints };
}

test('items are filed, renamed, tagged and noted, with a line for each', async () => {
  const { workspace, prints } = commandLine();
  workspace.write('in/Acme/offer.eml', offer);
  await workspace.json('add', 'in', '--to', 'Old', '--keep-folders', '--tag', 'a', '--tag', 'b', '--no-text');
  const [{ id, ...message }, part] = await workspace.items();
  expect(message).toMatchObject({ path: 'Old/in/Acme/2026-03-02 Offer/offer.eml', tags: ['a', 'b'] });

  await prints(['move', 'absent', id, '--to', 'Clients'], 1, [
    { id: 'absent', outcome: 'failed', error: { code: 'not-found' } },
    { id, outcome: 'moved', path: 'Clients/2026-03-02 Offer/offer.eml' },
  ]);
  await prints(['move', part.id, '--to', 'B'], 1, [{ outcome: 'failed', error: { code: 'refused' } }]);
  await prints(['move', id, '--to', '../B'], 2, []);
  await prints(['move', id], 2, []);
  await prints(['rename', part.id, 'List'], 0, [{ outcome: 'renamed', path: 'Clients/2026-03-02 Offer/List.txt' }]);
  await prints(['tag', id, '--add', 'c', '--remove', 'A'], 0, [{ outcome: 'tagged', tags: ['b', 'c'] }]);
  await prints(['note', id, 'Call back'], 0, [{ outcome: 'noted', note: 'Call back' }]);
  await prints(
    ['tags'],
    0,
    ['b', 'c'].map((name) => ({ name, count: 1 })),
  );
  await prints(['list', 'in:Clients', 'tag:c'], 0, [{ name: 'prices.txt' }, { id }]);
  await prints(['move', id, '--unfile'], 0, [{ path: '2026/03/2026-03-02 Offer/offer.eml' }]);
}, 120_000);

test('folders and saved searches', async () => {
  const { workspace, prints } = commandLine();
  await prints(['folder', 'create', 'A/B?'], 0, [{ path: 'A/B_', outcome: 'created' }]);
  await workspace.json('add', workspace.write('a.txt', 'a'), '--to', 'A/B?', '--no-text');
  await prints(['folder', 'rename', 'A/B_', 'C'], 0, [{ path: 'A/C', items: 1 }]);
  await prints(['folder', 'list'], 0, [
    { path: 'A', count: 0, total: 1 },
    { path: 'A/C', count: 1 },
  ]);
  await prints(['folder', 'move', 'A/C', '--to', '.'], 0, [{ path: 'C', outcome: 'moved' }]);
  await prints(['search', 'save', 'Mine', 'in:C'], 0, [{ name: 'Mine', search: { text: 'in:C' } }]);
  await prints(['search', 'run', 'mine'], 0, [{ path: 'C/a.txt' }]);
  await prints(['search', 'remove', 'mine'], 0, [{ outcome: 'removed' }]);
  await prints(['search', 'list'], 0, []);
  await prints(['folder', 'remove', 'C'], 0, [{ outcome: 'removed', items: 1 }]);
}, 120_000);

test('a bad folder or tag stops add and watch before a library is made', async () => {
  const { workspace, prints } = commandLine();
  workspace.write('in/a.txt', 'a');
  await prints(['add', 'in', '--to', '/A'], 2, []);
  await prints(['watch', 'in', '--tag', ' '], 2, []);
  expect(existsSync(workspace.library)).toBe(false);
});

test('watch files what appears, keeping the tree within its folder', async () => {
  const { workspace } = commandLine();
  workspace.write('in/Acme/a.txt', 'a');
  const args = ['watch', 'in', '--to', 'Scans', '--tag', 'new', '--keep-folders', '--settle', '0.1', '--json'];
  const { child, finished } = workspace.start(args);
  child.stdout.once('data', () => child.kill('SIGINT'));
  await finished;
  expect(await workspace.items()).toMatchObject([
    { path: 'Scans/Acme/a.txt', tags: ['new'], sourcePath: 'Acme/a.txt', modifiedAt: expect.any(String) },
  ]);
});

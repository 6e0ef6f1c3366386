import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { billMail } from '../../support/supplier-mail.ts';
import { Workspace } from '../../support/workspace.ts';

const BILLS = [
  'rule',
  'add',
  'Bills',
  '--query',
  'invoice',
  '--to',
  'Bills/{year}',
  '--tag',
  'Due',
  '--copy-to',
  'out',
  '--name',
  '{sender}',
];

test('a rule runs on what add stores, whose output stays as it was', async () => {
  const workspace = new Workspace();
  const out = workspace.path('out');
  const added = await workspace.json(...BILLS);
  expect(added.lines).toMatchObject([
    { name: 'Bills', query: 'invoice', to: 'Bills/{year}', tags: ['Due'], copyTo: out },
  ]);
  expect((await workspace.json('rule', 'list')).lines).toEqual(added.lines);

  const stored = await workspace.json('add', workspace.write('1.eml', billMail(1)));
  expect([stored.status, stored.lines.map(({ outcome }) => outcome)]).toEqual([0, ['stored']]);
  expect([readdirSync(out), (await workspace.items())[0].path]).toEqual([
    ['Supplier 1.csv'],
    expect.stringMatching(/^Bills\/2026\//),
  ]);

  rmSync(out, { recursive: true });
  const away = await workspace.run(['add', workspace.write('2.eml', billMail(2))]);
  expect([away.status, away.stderr]).toEqual([0, expect.stringContaining('could not copy 1 file')]);
  expect(away.stdout).toMatch(/move .*2.eml -> Bills\/2026 {2}\(Bills\)/);
  expect((await workspace.run(['rule', 'list'])).stdout).toContain('1 file yet to copy');
  expect((await workspace.run(['rule', 'retry'])).status).toBe(1);
  mkdirSync(out);
  expect([(await workspace.run(['rule', 'retry'])).status, readdirSync(out)]).toEqual([0, ['Supplier 2.csv']]);

  expect((await workspace.json('rule', 'remove', 'bills')).lines).toEqual([
    { id: added.lines[0].id, outcome: 'removed' },
  ]);
  expect((await workspace.json('rule', 'remove', 'bills')).status).toBe(1);
});

test('apply does what its dry run says, and then there is nothing left to do', async () => {
  const workspace = new Workspace();
  await workspace.json('add', workspace.write('1.eml', billMail(1)));
  await workspace.json(...BILLS);
  const before = await workspace.items();

  const planned = (await workspace.json('rule', 'apply', '--dry-run')).lines;
  const deeds = (lines) => lines.map(({ rule, action, id, to }) => [action, rule, id, to]).sort();
  expect(deeds(planned)).toEqual([
    ['copy', 'Bills', before[1].id, join(workspace.path('out'), 'Supplier 1.csv')],
    ['move', 'Bills', before[0].id, 'Bills/2026'],
    ['tag', 'Bills', before[1].id, 'Due'],
  ]);
  expect([await workspace.items(), readdirSync(workspace.path('out'))]).toEqual([before, []]);

  expect(deeds((await workspace.json('rule', 'apply')).lines)).toEqual(deeds(planned));
  expect((await workspace.json('rule', 'apply', '--dry-run')).lines).toEqual([]);
});

test('a rule runs on what a watched folder brings', async () => {
  const workspace = new Workspace();
  await workspace.json(...BILLS);
  workspace.write('inbox/1.eml', billMail(1));
  const { child, finished } = workspace.start(['watch', 'inbox', '--settle', '0.1', '--json']);
  try {
    await vi.waitFor(() => expect(readdirSync(workspace.path('out'))).toEqual(['Supplier 1.csv']), 60_000);
  } finally {
    child.kill();
  }
  expect((await finished).lines.map(({ outcome }) => outcome)).toEqual(['stored']);
});

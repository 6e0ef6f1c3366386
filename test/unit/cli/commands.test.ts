import { randomBytes } from 'node:crypto';
import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildEml } from '../../support/eml-fixture.ts';
import { Workspace } from '../../support/workspace.ts';

async function filledLibrary() {
  const workspace = new Workspace();
  const bytes = randomBytes(3e6);
  const mail = buildEml({ subject: 'Red \x1b[31m alert', attachments: [{ name: 'figures.bin', bytes }] });
  await workspace.json('add', workspace.write('mail.eml', mail), workspace.write('later.txt', 'later'));
  const [message, attachment] = await workspace.items();
  const names = async (...args) => (await workspace.json('list', ...args)).lines.map(({ name }) => name);
  return { workspace, bytes, message, attachment, names };
}

test('list gives the top level newest first; --all and a query reach every depth', async () => {
  const { names } = await filledLibrary();
  expect(await names()).toEqual(['later.txt', 'mail.eml']);
  expect(await names('--all')).toEqual(['later.txt', 'figures.bin', 'mail.eml']);
  expect(await names('figur')).toEqual(['figures.bin']);
});

test('without --json it prints for people, and no control character', async () => {
  const { workspace, message } = await filledLibrary();
  const mail = workspace.write('again\u202e.eml', workspace.read(message));
  const output = (await workspace.run(['list'])).stdout + (await workspace.run(['add', mail])).stdout;
  expect(output).toMatch(new RegExp(`${message.id} .* message .* MB .*mail.eml\nduplicate .* is already stored as `));
  expect(output.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u);
});

test('cat writes the bytes, and fails once the file has been changed', async () => {
  const { workspace, bytes, attachment } = await filledLibrary();
  const whole = await workspace.run(['cat', attachment.id]);
  expect([whole.status, whole.bytes.equals(bytes)]).toEqual([0, true]);

  chmodSync(join(workspace.library, attachment.path), 0o644);
  writeFileSync(join(workspace.library, attachment.path), 'changed');
  expect(await workspace.run(['cat', attachment.id])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('has changed'),
  });
});

test.skipIf(process.platform === 'win32')('a reader that stops early is no failure', async () => {
  const { workspace, attachment } = await filledLibrary();
  const prefix = ['bash', '-o', 'pipefail', '-c', '"$@" | head -c 1', 'bash'];
  expect(await workspace.run(['cat', attachment.id], { prefix })).toMatchObject({ status: 0, stderr: '' });
});

test('remove and restore answer for each id', async () => {
  const { workspace, message, names } = await filledLibrary();
  const removed = await workspace.json('remove', 'unknown', message.id);
  expect([removed.status, removed.lines]).toMatchObject([
    1,
    [
      { id: 'unknown', outcome: 'failed', error: { code: 'not-found' } },
      { id: message.id, outcome: 'removed' },
    ],
  ]);
  expect([await names('--all'), await names('figures'), await names('--trash')]).toEqual([
    ['later.txt'],
    [],
    ['mail.eml'],
  ]);

  expect(await workspace.json('restore', message.id)).toMatchObject({ status: 0, lines: [{ outcome: 'restored' }] });
  expect(await names('--all')).toHaveLength(3);
});

test('empty-trash deletes what was removed, and nothing else', async () => {
  const { workspace, message, names } = await filledLibrary();
  await workspace.json('remove', message.id);
  expect((await workspace.json('empty-trash')).lines).toEqual([{ deleted: 2 }]);
  expect([await names('--all'), await names('--trash')]).toEqual([['later.txt'], []]);
});

test('--library wins over INTRAY_LIBRARY, before or after the command', async () => {
  const workspace = new Workspace();
  await workspace.json('--library', 'other', 'add', workspace.write('a.txt', 'a'));
  expect((await workspace.json('list', '--library', 'other')).lines).toHaveLength(1);
  expect((await workspace.json('list')).lines).toEqual([]);
});

test.each([
  [[]],
  [['frobnicate']],
  [['add']],
  [['add', '-']],
  [['add', 'a.txt', '--name', 'b.txt']],
  [['add', 'a.txt', '--sha256', 'abc']],
  [['list', '--unknown']],
  [['list', '--library', '']],
  [['cat']],
  [['cat', 'one', 'two']],
])('%j is wrong usage', async (args) => {
  const { status, stdout, stderr } = await new Workspace().run(args);
  expect([status, stdout, stderr.length > 0]).toEqual([2, '', true]);
});

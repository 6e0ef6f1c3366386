import { readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { generateIdentity, identityToRecipient } from 'age-encryption';
import { expect, onTestFinished, test } from 'vitest';
import { PROJECT } from '../../electron/tooling/programs.ts';
import { OFFER_PDF } from '../support/document-fixtures.ts';
import { writeOffer } from '../support/installed.ts';
import { startReceiver, WEBHOOK_SECRET } from '../support/receiver.ts';
import { buildScannedPdf } from '../support/scan-fixtures.ts';
import { Workspace } from '../support/workspace.ts';
import { WindowsWorkspace } from './support/command-line.ts';

/** Such as `add` and `folder move`, as the help lists them. */
async function commandsBelow(...words) {
  const { stdout } = await new Workspace().run([...words, '--help']);
  const names = stdout.split('Commands:')[1]?.match(/(?<=^ {2})(?!help)[a-z-]+/gm);
  if (!names) return [words.join(' ')];
  const found = [];
  for (const name of names) found.push(...(await commandsBelow(...words, name)));
  return found;
}

test('every command works while a viewer holds a file, and only changes to that file fail', async () => {
  const desk = new WindowsWorkspace();
  const done = (...args) => desk.done(...args);
  const receiver = await startReceiver();
  onTestFinished(receiver.close);
  const identity = await generateIdentity();
  for (const [name, bytes] of Object.entries({
    'held.txt': 'Held by a viewer',
    'free.txt': 'Free to go',
    'report.pdf.enc': readFileSync(join(PROJECT, 'test/samples/report.pdf.enc')),
    'password.txt': 'correct horse\r\n',
    'secret.txt': WEBHOOK_SECRET,
    'identity.txt': identity,
    'inbox/scan.txt': 'A scan',
  })) {
    desk.write(name, bytes);
  }
  writeOffer(desk.folder);

  await done('webhook', 'add', receiver.url, '--secret-file', 'secret.txt');
  const [held, free, blob] = (await done('add', 'held.txt', 'free.txt', '*.enc', '--to', 'Desk')).map(({ id }) => id);
  const closeViewer = await desk.openInViewer('Desk/held.txt');

  // What would move the file fails, and the item beside it goes ahead.
  const isOpen = {
    id: held,
    outcome: 'failed',
    error: { message: expect.stringMatching(/held\.txt is open in another/) },
  };
  expect((await desk.json('remove', held, free)).lines).toMatchObject([isOpen, { id: free, outcome: 'removed' }]);
  await done('restore', free);
  expect((await desk.json('move', held, free, '--to', 'Clients\\Acme')).lines).toMatchObject([
    isOpen,
    { path: 'Clients/Acme/free.txt' },
  ]);
  expect((await desk.json('rename', held, 'Renamed')).lines).toMatchObject([isOpen]);
  expect(desk.leftovers()).toEqual([]);

  // What only reads it, or labels it, works.
  expect(await done('tag', held, '--add', 'Größe')).toMatchObject([{ tags: ['Größe'] }]);
  expect(await done('note', held, 'Call "them" back')).toMatchObject([{ note: 'Call "them" back' }]);
  expect(await done('tags')).toMatchObject([{ name: 'Größe', count: 1 }]);
  await done('cat', held, '--output', 'copy.txt');
  expect(readFileSync(desk.path('copy.txt'), 'utf8')).toBe('Held by a viewer');
  await done('search', 'save', 'Viewers', 'viewer');
  expect(await done('search', 'list')).toMatchObject([{ name: 'Viewers' }]);
  expect(await done('search', 'run', 'Viewers')).toMatchObject([{ id: held }]);
  await done('search', 'remove', 'Viewers');

  expect(await done('rename', free, 'con')).toMatchObject([{ path: 'Clients/Acme/_con.txt' }]);
  await done('folder', 'create', 'Old');
  await done('folder', 'rename', 'Clients/Acme', 'Acme Ltd');
  expect(await done('folder', 'move', 'Clients/Acme Ltd', '--to', 'Old')).toMatchObject([{ path: 'Old/Acme Ltd' }]);
  expect(await done('folder', 'list', 'Old')).toMatchObject([{ path: 'Old/Acme Ltd', count: 1 }]);
  await done('folder', 'remove', 'Old');
  expect(await done('empty-trash')).toMatchObject([{ deleted: 1 }]);
  expect((await done('history', free)).map(({ action }) => action)).toEqual(
    expect.arrayContaining(['moved', 'erased']),
  );

  await done('rule', 'add', 'Chairs', '--query', 'ergonomic', '--to', 'Suppliers', '--copy-to', 'out');
  await done('add', '*.msg');
  expect(await done('list', 'ergonomic')).toMatchObject([{ path: expect.stringMatching(/^Suppliers\/.*offer\.pdf$/) }]);
  expect(readFileSync(desk.path('out/offer.pdf'))).toEqual(OFFER_PDF);
  expect(await done('rule', 'list')).toMatchObject([{ name: 'Chairs' }]);
  expect(await done('rule', 'apply')).toEqual([]);
  await done('rule', 'retry');
  await done('rule', 'remove', 'Chairs');
  await done('save', 'saved', '--query', 'viewer', '--name', 'Copy of {name}');
  expect(readdirSync(desk.path('saved'))).toEqual(['Copy of held.txt']);

  expect(await done('unlock', blob, '--password-file', 'password.txt')).toMatchObject([{ outcome: 'stored' }]);
  await done('decrypt', 'report.pdf.enc', 'report.pdf', '--password-file', 'password.txt');
  expect(desk.read({ path: 'Desk/report.pdf' })).toEqual(readFileSync(desk.path('report.pdf')));

  renameSync(join(desk.library, 'Desk/report.pdf'), join(desk.library, 'Suppliers/report.pdf'));
  desk.write('library/Desk/theirs.txt', 'Saved from Explorer');
  expect(await done('rescan', '--settle', '0.1')).toMatchObject([
    { outcome: 'moved', path: 'Suppliers/report.pdf' },
    { outcome: 'found', path: 'Desk/theirs.txt' },
  ]);
  expect(await done('list', 'explorer')).toMatchObject([{ path: 'Desk/theirs.txt' }]);

  desk.write('scan.pdf', await buildScannedPdf());
  await done('add', 'scan.pdf');
  expect(await done('ocr-languages')).toContainEqual(expect.objectContaining({ name: 'English' }));
  expect(await done('ocr', '--lang', 'en')).toMatchObject([{ outcome: 'read' }]);
  expect(await done('list', 'walnut')).toMatchObject([{ name: 'scan.pdf' }]);
  expect(await done('reprocess')).toEqual([]);

  await done('webhook', 'deliver');
  expect((await done('webhook', 'log')).map(({ outcome }) => outcome)).toEqual(
    receiver.requests.map(() => 'delivered'),
  );
  expect(receiver.requests.length).toBeGreaterThan(0);
  expect(await done('webhook', 'list')).toMatchObject([{ pending: 0 }]);
  await done('webhook', 'retry', receiver.url);
  await done('webhook', 'remove', receiver.url);

  const contents = async (...args) =>
    (await done('list', '--all', ...args)).map(({ id, path }) => `${id} ${path}`).sort();
  await done('export', 'bag', '--format', 'bagit');
  await done('verify', 'bag');
  await done('export', 'all.zip.age', '--format', 'zip', '--recipient', await identityToRecipient(identity));
  await done('import', 'all.zip.age', '--identity-file', 'identity.txt', '--library', 'second');
  const stored = await contents();
  expect(await contents('--library', 'second')).toEqual(stored);
  rmSync(desk.path('second/.intray/catalogue.sqlite'));
  await done('rebuild', '--library', 'second');
  expect(await contents('--library', 'second')).toHaveLength(stored.length);

  const watch = desk.start(['watch', 'inbox', '--settle', '0.1', '--to', 'Scans']);
  await expect.poll(() => done('list', 'in:Scans')).toMatchObject([{ path: 'Scans/scan.txt' }]);
  watch.child.kill('SIGKILL');
  await watch.finished;

  await closeViewer();
  expect(await done('move', held, '--to', 'Done')).toMatchObject([{ path: 'Done/held.txt' }]);
  expect(await done('verify')).toEqual([]);

  const isUntried = (command) => !desk.started.some((line) => `${line} `.startsWith(`${command} `));
  expect((await commandsBelow()).filter(isUntried)).toEqual([]);
});

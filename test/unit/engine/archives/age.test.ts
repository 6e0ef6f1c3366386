import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { desk, filledDesk, run, spoil } from '../../../support/archives.ts';
import { savedForms } from '../../../support/blob-fixture.ts';

function newIdentity(workspace, name = 'identity.txt') {
  const identityFile = workspace.path(name);
  run('age-keygen', ['-o', identityFile]);
  return { identityFile, recipient: run('age-keygen', ['-y', identityFile]).trim() };
}

async function encryptedArchive() {
  const source = desk();
  await source.store('a.txt', 'confidential');
  const identity = newIdentity(source.workspace);
  return { ...source, ...identity, archive: await source.export('zip', { recipients: [identity.recipient] }) };
}

test('age opens an export with the key of any recipient, and an import opens what age wrote', async () => {
  const source = await filledDesk();
  const [first, second] = ['first', 'second'].map((name) => newIdentity(source.workspace, name));
  const archive = await source.export('zip', { recipients: [first.recipient, second.recipient] });
  const [plain, again] = ['plain.zip', 'again.age'].map((name) => source.workspace.path(name));
  run('age', ['-d', '-i', second.identityFile, '-o', plain, archive]);
  expect(run('unzip', ['-tq', plain])).toContain('No errors');

  run('age', ['-r', first.recipient, '-o', again, plain]);
  const target = desk();
  await target.import(again, first);
  expect(target.items()).toEqual(source.items());
  expect(readdirSync(target.library.absolute('.intray/staging'), { recursive: true })).toHaveLength(2);
});

test('a damaged file fails an encrypted export by name', async () => {
  const { library, named, recipient, export: exportAs } = await encryptedArchive();
  spoil(library.absolute(named('a.txt').path));
  await expect(exportAs('zip', { recipients: [recipient] })).rejects.toThrow(/a\.txt has changed/);
});

test('an identity file is read however it was saved', async () => {
  const { workspace, archive, identityFile } = await encryptedArchive();
  const text = readFileSync(identityFile, 'utf8').trim();
  const other = readFileSync(newIdentity(workspace, 'other').identityFile, 'utf8');
  const forms = [
    ...savedForms(text),
    ['CR', text.replaceAll('\n', '\r')],
    ['second', other + text],
    ['lower', text.toLowerCase()],
  ];
  const target = desk();
  for (const [form, bytes] of forms) {
    expect(await target.import(archive, { identityFile: workspace.write('saved', bytes) }), form).toMatchObject({
      failed: 0,
    });
  }
  expect(target.items()).toHaveLength(1);
});

test('each way of getting it wrong has its own message, and none repeats a secret', async () => {
  const { workspace, archive, identityFile, recipient, export: exportAs } = await encryptedArchive();
  const [secret] = readFileSync(identityFile, 'utf8').match(/AGE-SECRET.*/);
  const target = desk();
  const failureOf = (job) => job.then(undefined, ({ code, message }) => `${code}: ${message}`);
  const importing = (file, source = archive) => failureOf(target.import(source, { identityFile: file }));

  const failures = [
    await importing(undefined),
    await importing(newIdentity(workspace, 'other').identityFile),
    await importing(workspace.write('public', recipient)),
    await importing(workspace.write('short', secret.slice(0, -1))),
    await importing(archive),
    await importing(secret),
    await importing(identityFile, workspace.write('cut', readFileSync(archive).subarray(0, -1))),
    await failureOf(exportAs('zip', { recipients: [secret] })),
    await failureOf(exportAs('folder', { recipients: [recipient] })),
  ];
  expect(failures).toEqual(
    [
      /^bad-key: .* is encrypted/,
      /^wrong-key: .* not encrypted to a key in/,
      /^bad-key: .* holds no line/,
      /^bad-key: .* cut short/,
      /^bad-key: .* is itself encrypted/,
      /^usage: The key itself/,
      /^damaged: .* cut short/,
      /^usage: .* not an age public key/,
      /^usage: Only a ZIP/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect(failures.join()).not.toContain(secret.slice(20, 40));
  expect(target.items()).toEqual([]);
});

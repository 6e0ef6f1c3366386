import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseSecret } from '../../../../../electron/engine/crypto/secret.ts';
import { buildEml } from '../../../../support/eml-fixture.ts';
import { openLibrary } from '../../../../support/open-library.ts';
import { build7z, buildZip } from '../../../../support/packed-fixtures.ts';

const FILES = { 'pay/March.txt': 'Salaries for March', 'pay/empty.txt': '' };
const password = (password) => parseSecret({ kind: 'password', password });

test.each([
  ['a.zip', ['-tzip', '-mem=AES256', '-pse same'], 'se same'],
  ['a.zip', ['-tzip', '-mem=ZipCrypto', '-pse same'], 'se same'],
  ['a.7z', ['-m0=Copy', '-pgrün'], 'grün'],
  ['a.7z', ['-mhe', '-pgrün'], 'grün'],
])('%s made with %j is locked until its password is given', async (name, switches, right) => {
  const { store, ingest, library, workspace } = openLibrary();
  const [locked, ...none] = await store(name, await build7z(FILES, ...switches));
  expect([locked.status, locked.warnings, none]).toEqual(['locked', [expect.stringContaining('password')], []]);

  expect(await ingest.unlock(locked.id, password('wrong'))).toMatchObject({ error: { code: 'wrong-key' } });
  expect(library.items.treeOf(locked.id)).toEqual([locked]);

  expect(await ingest.unlock(locked.id, password(right))).toMatchObject({ outcome: 'stored', id: locked.id });
  const [archive, ...members] = library.items.treeOf(locked.id);
  expect(archive).toMatchObject({ status: 'ok', warnings: [] });
  expect(Object.fromEntries(members.map((item) => [item.sourcePath, `${workspace.read(item)}`]))).toEqual(FILES);
});

test('a given or remembered password opens archives at any depth, and does no harm to a plain one', async () => {
  const { add, library } = openLibrary();
  const inner = await build7z({ 'a.txt': 'a' }, '-tzip', '-pinner');
  const attachments = [{ name: 'outer.zip', bytes: await build7z({ 'inner.zip': inner }, '-tzip', '-pouter') }];
  const inputs = [
    ['a.eml', buildEml({ attachments })],
    ['plain.zip', buildZip({ 'b.txt': 'b' })],
  ];
  const results = await add(inputs, { secret: password('inner'), rememberedSecrets: [password('outer')] });
  expect(results.flatMap(({ id }) => library.items.treeOf(id).map(({ name, status }) => `${name} ${status}`))).toEqual(
    ['a.eml', 'outer.zip', 'inner.zip', 'a.txt', 'plain.zip', 'b.txt'].map((name) => `${name} ok`),
  );
});

test.runIf(process.platform === 'linux')(
  'a ZIP gives what each password opens, also one typed on Windows',
  async () => {
    const { store, ingest, library, workspace } = openLibrary();
    for (const name of ['plain', 'first', 'second']) workspace.write(name, `The ${name} file`);
    const script = 'zip -q a.zip plain; zip -qP one a.zip first; zip -qP "$(printf "gr\\201n")" a.zip second';
    execFileSync('sh', ['-c', script], { cwd: workspace.folder });
    const [{ id }] = await store('a.zip', readFileSync(workspace.path('a.zip')));
    const state = () => library.items.treeOf(id).map(({ name, status }) => (name === 'a.zip' ? status : name));
    expect(state()).toEqual(['locked', 'plain']);
    await ingest.unlock(id, password('one'));
    expect(state()).toEqual(['locked', 'plain', 'first']);
    await ingest.unlock(id, password('grün'));
    expect(state()).toEqual(['ok', 'plain', 'first', 'second']);
  },
);

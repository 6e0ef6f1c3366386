import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { verifyArchive } from '../../../../electron/engine/archives/verify-archive.ts';
import { editManifest, filledDesk, overwrite, run, spoil } from '../../../support/archives.ts';
import { filesBelow } from '../../../support/files.ts';
import { RELEASES } from '../../../support/released.ts';
import { Workspace } from '../../../support/workspace.ts';

async function problemsIn(archive, identityFile = undefined) {
  const found = [];
  await verifyArchive(archive, { identityFile, onFinding: ({ problem, path }) => found.push(`${problem} ${path}`) });
  return found;
}

test('a whole archive of any kind passes, also one that was zipped again or that a release wrote', async () => {
  const source = await filledDesk();
  const archives = [await source.export('zip'), await source.export('folder'), await source.export('bagit')];
  run('zip', ['-qr', 'again.zip', basename(archives[2])], source.workspace.folder);
  const log = join(archives[1], source.named('日本語.log').path);
  renameSync(log, log.replace('日本語', '#U65e5'));
  writeFileSync(join(archives[1], 'Thumbs.db'), 'Explorer made this');
  for (const archive of [...archives, source.workspace.path('again.zip'), ...RELEASES.map(({ archive }) => archive)]) {
    expect(await problemsIn(archive), archive).toEqual([]);
  }
});

test.each(['folder', 'bagit'])('a change to any one file of a %s, or its loss, is noticed', async (format) => {
  const source = await filledDesk();
  const archive = await source.export(format);
  const verdict = () => problemsIn(archive).catch(({ message }) => [message]);
  for (const path of filesBelow(archive)) {
    const [file, name] = [join(archive, path), basename(path)];
    const bytes = readFileSync(file);
    overwrite(file, Buffer.concat([Buffer.from('x'), bytes.subarray(1)]));
    expect((await verdict()).join(), `changed ${path}`).toContain(name);
    rmSync(file);
    expect(await verdict(), `missing ${path}`).not.toEqual([]);
    writeFileSync(file, bytes);
  }
  writeFileSync(join(archive, 'extra.txt'), 'not exported');
  expect(await verdict()).toEqual(['stray extra.txt']);
});

test('what an import would refuse fails', async () => {
  const archive = await (await filledDesk()).export('folder');
  editManifest(archive, ({ items }) => items.push(items[0]));
  await expect(problemsIn(archive)).rejects.toThrow('two items have the id');
});

test('the command needs no library, writes nothing, and names what is damaged in an encrypted ZIP', async () => {
  const [source, workspace] = [await filledDesk(), new Workspace()];
  const identity = source.workspace.path('identity.txt');
  run('age-keygen', ['-o', identity]);
  const archive = await source.export('zip', { recipients: [run('age-keygen', ['-y', identity]).trim()] });
  const verify = (...args) => workspace.run(['verify', archive, ...args], { env: { TMPDIR: workspace.path('none') } });

  expect(await verify('--identity-file', identity)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Checked 13 files .*all is well/),
  });
  expect(await verify()).toMatchObject({ status: 1, stderr: expect.stringContaining('is encrypted') });
  expect((await workspace.run(['verify', '--identity-file', identity])).status).toBe(2);

  spoil(archive, 1.5 * 2 ** 20);
  const { id, path } = source.named('noise.bin');
  expect(await verify('--identity-file', identity, '--json')).toMatchObject({
    status: 1,
    lines: [{ problem: 'changed', path, id, message: expect.stringContaining(path) }],
  });
  expect([existsSync(workspace.library), filesBelow(workspace.folder)]).toEqual([false, []]);
});

import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { eraseTrash } from '../../../../electron/engine/storage/erasure.ts';
import { trashPathOf } from '../../../../electron/engine/storage/library.ts';
import { removeItems } from '../../../../electron/engine/storage/trash.ts';
import { desk, filledDesk, overwrite, run, spoil } from '../../../support/archives.ts';
import { verified } from '../../../support/verified.ts';

const problemsIn = async (library, options) =>
  (await verified(library, options)).findings.map(({ problem, path }) => [problem, path]);

test('a sound library has no findings, whatever Explorer and Finder left in it', async () => {
  const { library, items, named } = await filledDesk();
  const all = items();
  const bytes = all.reduce((sum, { size }) => sum + size, 0);
  removeItems(library, [named('offer.eml').id]);
  for (const name of ['Thumbs.db', `${dirname(named('noise.bin').path)}/Desktop.ini`, '.intray/trash/.DS_Store'])
    writeFileSync(library.absolute(name), '');
  const progress = [];
  const report = await verified(library, { onProgress: (step) => progress.push(step) });
  expect(report).toEqual({ files: all.length, bytes, findings: [] });
  expect(progress.at(-1)).toMatchObject({ done: bytes, total: bytes });
});

test('changed, missing and stray files are named, in the trash too', async () => {
  const { library, named } = await filledDesk();
  const [late, grown, moved, trashed, replaced] = ['noise.bin', 'empty.txt', 'offer.txt', 'logo.png', 'prices.txt'].map(
    named,
  );
  spoil(library.absolute(late.path), late.size - 1);
  overwrite(library.absolute(grown.path), 'x');
  renameSync(library.absolute(moved.path), library.absolute('moved.txt'));
  removeItems(library, [trashed.id]);
  mkdirSync(dirname(library.absolute(trashed.path)));
  copyFileSync(library.absolute(trashPathOf(trashed)), library.absolute(trashed.path));
  spoil(library.absolute(trashPathOf(trashed)));
  writeFileSync(library.absolute('.intray/trash/unknown'), '');
  rmSync(library.absolute(replaced.path));
  mkdirSync(library.absolute(replaced.path));

  expect((await problemsIn(library)).sort()).toEqual(
    [
      ['changed', late.path],
      ['changed', grown.path],
      ['changed', trashPathOf(trashed)],
      ['changed', replaced.path],
      ['missing', moved.path],
      ['stray', 'moved.txt'],
      ['stray', trashed.path],
      ['stray', '.intray/trash/unknown'],
    ].sort(),
  );
});

test.runIf(process.platform === 'linux')(
  'pipes, other spellings and names that are not UTF-8 do not hide',
  async () => {
    const { library, store } = desk();
    const [[piped], [kept]] = [await store('a.txt', 'a'), await store('b.txt', 'b')];
    rmSync(library.absolute(piped.path));
    run('mkfifo', [library.absolute(piped.path)]);
    writeFileSync(library.absolute(kept.path.toUpperCase()), 'b');
    writeFileSync(Buffer.from(library.absolute('caf\xe9'), 'latin1'), '');
    expect((await problemsIn(library)).sort()).toEqual([
      ['changed', piped.path],
      ['stray', kept.path.toUpperCase()],
      ['stray', 'caf\ufffd'],
    ]);
  },
);

test('damage to the search index is found', async () => {
  const { library } = await filledDesk();
  library.catalogue.database
    .unsafeMode()
    .exec('UPDATE item_tokens_data SET block = zeroblob(length(block)) WHERE id > 10');
  expect(await problemsIn(library)).toEqual([['catalogue', '.intray/catalogue.sqlite']]);
});

test.each(['items_by_size', 'items'])('a ruined page of %s is a finding, not a crash', async (table) => {
  const { workspace, library, store } = desk();
  await store('a.txt', 'a');
  const page = library.catalogue.database
    .prepare('SELECT rootpage FROM sqlite_schema WHERE name = ?')
    .pluck()
    .get(table);
  library.close();
  const catalogue = library.absolute('.intray/catalogue.sqlite');
  writeFileSync(catalogue, readFileSync(catalogue).fill(0x55, (page - 1) * 4096, page * 4096));
  expect(await workspace.json('verify')).toMatchObject({ status: 1, lines: [{ problem: 'catalogue' }] });
});

test('what is removed or deleted for good meanwhile is no finding', async () => {
  const { library, named } = await filledDesk();
  const [deleted, removed] = [named('noise.bin'), named('box.mbox')];
  const onProgress = () => {
    if (!library.items.find(deleted.id)) return;
    removeItems(library, [deleted.id]);
    eraseTrash(library);
    removeItems(library, [removed.id]);
  };
  expect(await problemsIn(library, { onProgress })).toEqual([]);
  expect(library.items.trashedWith(removed.id)).toBe(removed.id);
});

test.runIf(process.platform === 'linux')(
  'a file that another process has moved in but not committed is no stray',
  async () => {
    const { workspace, library, store } = desk();
    const [first] = await store('first.txt', 'first');
    const arriving = library.absolute(first.path.replace('first', 'second'));
    const prefix = ['strace', '-f', '-o', '/dev/null', '-e', 'trace=/^link', '-e', 'inject=/^link:delay_exit=3000000'];
    const adding = workspace.run(['add', workspace.write('second.txt', 'second'), '--no-text'], { prefix });
    await expect.poll(() => existsSync(arriving)).toBe(true);
    expect(await problemsIn(library)).toEqual([]);
    expect((await adding).status).toBe(0);
  },
);

test('it gives other work a turn, and can be cancelled', async () => {
  const { library } = await filledDesk();
  const cancel = new AbortController();
  nextTurn().then(() => cancel.abort());
  const progress = [];
  const verifying = verified(library, { signal: cancel.signal, onProgress: (step) => progress.push(step) });
  await expect(verifying).rejects.toThrow('abort');
  expect(progress.at(-1).done).toBeLessThan(progress.at(-1).total);
});

import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Library } from '../../../../electron/engine/storage/library.ts';
import { openLibrary } from '../../../support/open-library.ts';

function staged(library, text) {
  const path = library.stagingPath();
  writeFileSync(library.absolute(path), text);
  return path;
}

test('a write whose last move fails takes back its first', () => {
  const { library, workspace } = openLibrary();
  const [first, second] = [staged(library, 'first'), staged(library, 'second')];
  workspace.write('library/b/taken.txt', 'theirs');

  expect(() =>
    library.write(({ move }) => {
      move(first, 'a/free.txt');
      move(second, 'b/taken.txt');
    }),
  ).toThrow(/EEXIST/);
  expect(workspace.visibleFiles()).toEqual(['b/taken.txt']);
  expect(existsSync(library.absolute('a'))).toBe(false);
  expect([first, 'b/taken.txt'].map((path) => readFileSync(library.absolute(path), 'utf8'))).toEqual([
    'first',
    'theirs',
  ]);
});

test.each(['ours', ''])('a name that a stranger takes at the last moment stays theirs (ours is %j)', (text) => {
  const { library, workspace } = openLibrary();
  const file = staged(library, text);
  let raced = false;
  const path = library.write(({ move }) => {
    const free = library.paths.freePath('2026', 'scan.pdf', { maxLength: 100 });
    if (!raced) workspace.write(`library/${free}`, 'mine');
    raced = true;
    move(file, free);
    return free;
  });
  expect(path).toBe('2026/scan (2).pdf');
  expect(workspace.visibleFiles().map((path) => workspace.read({ path }).toString())).toEqual([text, 'mine']);
});

test('opening sweeps abandoned staging and leaves a live owner’s alone', () => {
  const { library, workspace } = openLibrary();
  const live = staged(library, 'in progress');
  const abandoned = workspace.write('library/.intray/staging/dead/1', 'half a file');
  Library.open(workspace.library).close();
  expect([existsSync(library.absolute(live)), existsSync(abandoned)]).toEqual([true, false]);
});

test('a folder that items share keeps its first spelling and steps around a file', async () => {
  const { library, store } = openLibrary();
  const [{ path }] = await store('Inbox', 'a file');
  const month = path.slice(0, 7);
  library.write(({ writer }) => writer.setPath(library.items.newestFirst().next().value.id, `${month}/Archive/Inbox`));
  expect(library.paths.sharedFolder(`${month}/ARCHIVE/inbox/Old`)).toBe(`${month}/Archive/inbox (2)/Old`);
});

// Windows lets nobody delete an open catalogue.
test.skipIf(process.platform === 'win32')('nothing is written where a library has vanished', async () => {
  const { add, store, workspace } = openLibrary();
  await store('first.txt', 'first');
  rmSync(workspace.library, { recursive: true });
  mkdirSync(workspace.library);
  expect(await add([['second.txt', 'second']])).toMatchObject([{ error: { code: 'library-unavailable' } }]);
  expect(workspace.visibleFiles()).toEqual([]);
});

test('an item whose file was deleted says so', async () => {
  const { library, store } = openLibrary();
  const [item] = await store('scan.pdf', 'scan');
  rmSync(library.fileOf(item));
  expect(() => library.fileOf(item)).toThrow(/scan\.pdf .* moved or deleted outside Intray/);
});

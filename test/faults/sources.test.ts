import { appendFileSync, rmSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { inputsAt } from '../../electron/engine/ingest/sources/file-inputs.ts';
import { noise } from '../support/blob-fixture.ts';
import { openLibrary } from '../support/open-library.ts';
import { sha256, Workspace } from '../support/workspace.ts';
import { CAN_INJECT, runWithFault } from './injector.ts';

const bytes = noise(12 * 2 ** 20);

/** Adds a large file and a small one, and calls `meddle` when the first is part of the way in. */
async function addWhile(meddle) {
  const { library, ingest, workspace } = openLibrary();
  const paths = [workspace.write('large.bin', bytes), workspace.write('small.txt', 'small')];
  utimesSync(paths[0], 1e9, 1e9);
  const results = [];
  await ingest.add(inputsAt(paths, library.root), {
    onProgress: ({ done }) => done === 2 ** 20 && meddle(...paths),
    onResult: (result) => results.push(result),
  });
  return { results, stored: workspace.visibleFiles().map((path) => sha256(workspace.read({ path }))) };
}

test.each([
  ['grows', (path) => appendFileSync(path, 'more')],
  ['shrinks', (path) => truncateSync(path, 100)],
  ['is rewritten in place', (path) => writeFileSync(path, 'edit', { flag: 'r+' })],
])('a source that %s midway is not stored, and the next one is', async (_, meddle) => {
  const { results, stored } = await addWhile((path) => meddle(path));
  expect(results).toMatchObject([
    { error: { code: 'source-changed', message: expect.stringContaining('large.bin') } },
    { outcome: 'stored' },
  ]);
  expect(stored).toEqual([sha256('small')]);
});

test('of two sources deleted midway, the open one is stored whole and the other is reported', async () => {
  const { results, stored } = await addWhile((...paths) => paths.map((path) => rmSync(path)));
  expect(results).toMatchObject([{ outcome: 'stored' }, { error: { code: 'not-found' } }]);
  expect(stored).toEqual([sha256(bytes)]);
});

test.runIf(CAN_INJECT)('a source that cannot be read midway is blamed, not the library', async () => {
  const workspace = new Workspace();
  const args = ['add', workspace.write('in/large.bin', bytes), '--no-text'];
  const { lines } = await runWithFault(workspace, args, { kind: 'unreadable', at: 8, folder: workspace.path('in') });
  expect(lines).toMatchObject([
    { error: { code: 'unreadable', message: expect.stringContaining('large.bin could not be read') } },
  ]);
  expect([workspace.visibleFiles(), workspace.leftovers()]).toEqual([[], []]);
  expect((await workspace.json(...args)).lines).toMatchObject([{ outcome: 'stored' }]);
});

import { copyFileSync, renameSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Rescanner } from '../../../../electron/engine/maintenance/rescan/rescan.ts';
import { writeEntry } from '../../../support/catalogue-entries.ts';
import { openLibrary } from '../../../support/open-library.ts';

/** Files of one size, of which those in `Copied` then get new stamps, as when they are put back from a backup. */
function restampedLibrary(copiedCount) {
  const { library } = openLibrary();
  const at = (path) => library.absolute(path);
  const paths = ['A/file', 'B/file', ...Array.from({ length: copiedCount }, (_, index) => `Copied/${index}`)];
  const items = library.write(({ writer }) =>
    paths.map((path) => writeEntry(library, writer, { name: 'file', path, bytes: Buffer.from(path.padEnd(20)) })),
  );
  for (const path of paths.slice(2)) {
    copyFileSync(at(path), at('copy'));
    renameSync(at('copy'), at(path));
  }
  async function rescan() {
    const events = [];
    const { unchanged } = await new Rescanner(library).run({ settleMs: 0, onEvent: (event) => events.push(event) });
    return { unchanged, events: events.map(({ outcome, path }) => `${outcome} ${path}`).sort() };
  }
  return { library, at, items, rescan };
}

test('over a thousand files with new stamps count as unchanged, and folders that swapped names are still followed', async () => {
  const { library, at, items, rescan } = restampedLibrary(1001);
  for (const [from, to] of ['AC', 'BA', 'CB']) renameSync(at(from), at(to));

  expect(await rescan()).toEqual({ unchanged: 1001, events: ['moved A/file', 'moved B/file'] });
  expect(items.slice(0, 2).map(({ id }) => library.items.get(id).path)).toEqual(['B/file', 'A/file']);
  for (const { path } of items) expect(library.catalogue.stamps.at(path)).toEqual(library.stampAt(path));
});

test('fewer are read again, which shows a change that kept the size', async () => {
  const { at, rescan } = restampedLibrary(20);
  writeFileSync(at('Copied/3'), 'other'.padEnd(20));
  expect(await rescan()).toEqual({ unchanged: 21, events: ['changed Copied/3'] });
});

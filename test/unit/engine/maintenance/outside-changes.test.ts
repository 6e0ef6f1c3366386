import { mkdirSync, renameSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { OutsideChanges } from '../../../../electron/engine/maintenance/rescan/outside-changes.ts';
import { Rescanner } from '../../../../electron/engine/maintenance/rescan/rescan.ts';
import { buildEml } from '../../../support/eml-fixture.ts';
import { openLibrary } from '../../../support/open-library.ts';

/** Its watcher is closed, as on a share that gives no events. */
async function withoutEvents() {
  const { library, store, workspace } = openLibrary();
  const [message] = await store('a.eml', buildEml({ subject: 'A' }));
  const rescanner = new Rescanner(library);
  await rescanner.run();
  const changes = new OutsideChanges(library);
  onTestFinished(() => changes.close());
  await changes.startAfresh(rescanner.folders);
  changes.close();
  return { library, store, workspace, changes, folder: library.absolute(dirname(message.path)) };
}

test('what Intray stores itself calls for no rescan, and nor does clutter', async () => {
  const { store, workspace, changes } = await withoutEvents();
  await store('b.eml', buildEml({ subject: 'B' }));
  await store('c.txt', 'c');
  workspace.write('library/~$plan.docx', '');
  expect(await changes.areLikely()).toBe(false);
});

test.each([
  ['a renamed folder', (folder) => renameSync(folder, `${folder} renamed`)],
  ['a renamed file', (folder) => renameSync(`${folder}/a.eml`, `${folder}/b.eml`)],
  ['a new folder', (folder) => mkdirSync(`${folder}/../New`)],
])('%s is noticed without change events', async (_, change) => {
  const { changes, folder } = await withoutEvents();
  change(folder);
  expect(await changes.areLikely()).toBe(true);
});

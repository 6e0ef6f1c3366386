import { appendFileSync, mkdirSync, readFileSync, renameSync, symlinkSync, utimesSync } from 'node:fs';
import { basename } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { parseKeyFile } from '../../../../electron/engine/crypto/secret.ts';
import { eraseTrash } from '../../../../electron/engine/storage/erasure.ts';
import { removeItems } from '../../../../electron/engine/storage/trash.ts';
import { watchFolder } from '../../../../electron/engine/watch/watch.ts';
import { desk } from '../../../support/archives.ts';
import { KEY, noise } from '../../../support/blob-fixture.ts';
import { buildEml } from '../../../support/eml-fixture.ts';
import { filesBelow } from '../../../support/files.ts';

function watch({ workspace, library, ingest }, options = {}, folder = 'in') {
  const [results, notices, cancel] = [[], [], new AbortController()];
  const ended = watchFolder(library, ingest, workspace.path(folder), {
    settleMs: 50,
    pollMs: 50,
    signal: cancel.signal,
    onResult: ({ source, outcome }) => results.push(`${outcome} ${basename(source)}`),
    onNotice: (text) => notices.push(text),
    ...options,
  });
  const stop = () => {
    cancel.abort();
    return ended;
  };
  onTestFinished(stop);

  /** The results for all that was in the folder before this call: a marker put there last is stored no sooner. */
  async function settled() {
    for (const round of [1, 2]) {
      const name = `marker-${round}-${crypto.randomUUID()}`;
      workspace.write(`${folder}/${name}`, name);
      await expect.poll(() => results).toContain(`stored ${name}`);
    }
    return results.filter((result) => !result.includes('marker')).sort();
  }
  return { results, notices, stop, settled };
}

test('it stores what is there and what appears, in subfolders too, and leaves the folder as it is', async () => {
  const office = desk();
  const { workspace } = office;
  workspace.write('in/before.txt', 'before');
  const { settled } = watch(office);
  await settled();
  workspace.write('in/new/deep/mail.eml', buildEml({ attachments: [{ name: 'a.txt', bytes: 'rosewood' }] }));
  workspace.write('in/copy.txt', 'before');
  expect(await settled()).toEqual(['duplicate copy.txt', 'stored before.txt', 'stored mail.eml']);
  expect(filesBelow(workspace.path('in')).filter((path) => !path.includes('marker'))).toEqual([
    'before.txt',
    'copy.txt',
    'new/deep/mail.eml',
  ]);
});

test('a file is stored only when it has stopped growing', async () => {
  const office = desk();
  const path = office.workspace.write('in/scan.txt', 'first page');
  const scanner = setInterval(() => appendFileSync(path, '.'), 1);
  onTestFinished(() => clearInterval(scanner));
  const { settled } = watch(office, { settleMs: 300 });
  expect(await settled()).toEqual([]);
  clearInterval(scanner);
  expect(await settled()).toEqual(['stored scan.txt']);
  expect(office.workspace.read(office.named('scan.txt'))).toEqual(readFileSync(path));
});

test('owner files, partial downloads and empty files wait until they are something else', async () => {
  const office = desk();
  const { workspace } = office;
  const names = [
    '~$offer.docx',
    'a.pdf.crdownload',
    'b.PART',
    'c.tmp',
    '.d.pdf.Xq3',
    'Thumbs.db',
    'e.download/e.pdf',
    '$RECYCLE.BIN/f',
  ];
  for (const name of names) workspace.write(`in/${name}`, name);
  workspace.write('in/a.pdf', '');
  const { settled } = watch(office);
  expect(await settled()).toEqual([]);
  renameSync(workspace.path('in/a.pdf.crdownload'), workspace.path('in/a.pdf'));
  expect(await settled()).toEqual(['stored a.pdf']);
});

test('after a restart it catches up, without reading old files or bringing back what was removed', async () => {
  const office = desk();
  const { workspace, library } = office;
  const [kept] = ['kept', 'removed', 'touched', 'moved', 'rewritten'].map((name) =>
    workspace.write(`in/${name}`, name),
  );
  utimesSync(kept, 1000, 1000);
  const first = watch(office);
  await first.settled();
  await first.stop();
  removeItems(
    library,
    ['removed', 'touched', 'moved'].map((name) => office.named(name).id),
  );
  eraseTrash(library);

  // Only reading it could show this change.
  utimesSync(workspace.write('in/kept', 'KEPT'), 1000, 1000);
  utimesSync(workspace.path('in/touched'), 2000, 2000);
  renameSync(workspace.path('in/moved'), workspace.path('in/renamed'));
  workspace.write('in/rewritten', 'second version');
  workspace.write('in/later', 'later');
  const { settled } = watch(office);
  expect(await settled()).toEqual(['stored later', 'stored rewritten']);
  workspace.write('in/on purpose', 'removed');
  expect(await settled()).toContain('stored on purpose');
});

test('it waits for a folder that is not there, and outlives one that vanishes', async () => {
  const office = desk();
  const { notices, settled } = watch(office);
  const [gone, watching] = [/does not exist.*keeps trying/, /^Watching/].map((words) => expect.stringMatching(words));
  await expect.poll(() => notices).toEqual([gone]);
  await settled();
  renameSync(office.workspace.path('in'), office.workspace.path('away'));
  await expect.poll(() => notices).toHaveLength(3);
  office.workspace.write('in/back.txt', 'back');
  expect(await settled()).toEqual(['stored back.txt']);
  expect(notices).toEqual([gone, watching, gone, watching]);
});

test('a folder that vanishes in the middle of a look is said to be gone once, in the same words', async () => {
  const office = desk();
  const [here, away] = ['in', 'away'].map((name) => office.workspace.path(name));
  mkdirSync(here);
  const { notices } = watch(office, { pollMs: 1 });
  const said = (count) => expect.poll(() => notices.length, { interval: 1 }).toBeGreaterThanOrEqual(count);
  for (let round = 0; round < 100; round++) {
    await said(2 * round + 1);
    // A timer would fire only between two looks.
    for (const until = performance.now() + round / 10; performance.now() < until; ) await setImmediate();
    renameSync(here, away);
    await said(2 * round + 2);
    expect(notices.slice(2 * round)).toEqual([`Watching ${here}`, expect.stringMatching(/not exist.*keeps trying/)]);
    renameSync(away, here);
  }
});

test.each([
  [3_600_000, (count) => expect(count).toBe(1)],
  [1, (count) => expect(count).toBeGreaterThan(1)],
])('a failure is tried again after %i ms, and holds nothing else up', async (retryMs, check) => {
  const office = desk();
  office.workspace.write('in/blob.enc', noise(4096));
  const { settled } = watch(office, { retryMs, secret: parseKeyFile(KEY, 'key') });
  await settled();
  check((await settled()).filter((result) => result === 'failed blob.enc').length);
});

test('the library itself is refused by any name, and passed over inside a watched folder', async () => {
  const office = desk();
  const { workspace, library, ingest } = office;
  await office.store('a.txt', 'a');
  symlinkSync(library.root, workspace.path('alias'), 'junction');
  const options = { signal: new AbortController().signal, onResult() {} };
  for (const name of ['library', 'library/.intray', 'alias']) {
    await expect(watchFolder(library, ingest, workspace.path(name), options)).rejects.toThrow('part of the library');
  }
  expect(await watch(office, {}, '.').settled()).toEqual([]);
});

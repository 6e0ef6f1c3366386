import { appendFileSync, existsSync, mkdtempSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { FETCHED_AT_ONCE, fetchEarly } from '../../../../electron/engine/ingest/sources/fetch-early.ts';
import { inputsAt } from '../../../../electron/engine/ingest/sources/file-inputs.ts';
import { SMALL_FILE_BYTES } from '../../../../electron/engine/ingest/sources/input.ts';
import { ivFirstBlob, KEY, noise } from '../../../support/blob-fixture.ts';
import { buildEml } from '../../../support/eml-fixture.ts';
import { openLibrary } from '../../../support/open-library.ts';
import { sha256, Workspace } from '../../../support/workspace.ts';

async function all(inputs) {
  const list = [];
  for await (const input of inputs) list.push(input);
  return list;
}

/** Real files that seem to be on another drive than the library. */
function remoteFiles(workspace, contents) {
  const paths = contents.map((bytes, number) => workspace.write(`${number}.bin`, bytes));
  return all(inputsAt(paths, workspace.path('on no drive')));
}

async function addAll(ingest, inputs, options = {}) {
  const results = [];
  await ingest.add(inputs, { ...options, onResult: (result) => results.push(result) });
  return results;
}

test.each([
  ['tiny files, up to a count', Array(100).fill(10), FETCHED_AT_ONCE.count],
  ['larger ones, up to their share of memory', Array(6).fill(FETCHED_AT_ONCE.bytes / 4), 4],
  ['those before a large one', [10, 10, SMALL_FILE_BYTES + 1, 10], 2],
  ['nothing behind a large one', [SMALL_FILE_BYTES + 1, 10], 0],
])('before the first has its turn, it reads %s', async (_, sizes, count) => {
  const contents = sizes.map((size) => Buffer.alloc(size));
  const inputs = await remoteFiles(new Workspace(), contents);
  const queue = inputs.values();
  const early = fetchEarly(queue);
  await early.next();
  // It has also taken the one for which there was no room.
  expect(queue.next().value).toBe(inputs[count + 1]);
  await all(early);
});

test('what was read early is stored in its order, and not read again', async () => {
  const { workspace, library, ingest } = openLibrary();
  const contents = [0, 1, 3_000_000, ...Array(50).fill(100)].map((size, seed) => noise(size, seed));
  const inputs = await remoteFiles(workspace, contents);
  const results = await addAll(ingest, inputs, { onStart: (source) => rmSync(source) });
  expect(results.map(({ id }) => sha256(workspace.read(library.items.get(id))))).toEqual(contents.map(sha256));
});

test('one that has changed since it was found is left for its turn, and one that is gone fails then', async () => {
  const { workspace, library, ingest } = openLibrary();
  const inputs = await remoteFiles(workspace, ['gone', 'grown', 'shrunk', 'touched', 'same']);
  const [gone, grown, shrunk, touched] = inputs.map(({ source }) => source);
  rmSync(gone);
  appendFileSync(grown, ' since');
  writeFileSync(shrunk, 'less');
  utimesSync(touched, 1e9, 1e9);
  const fetched = await all(fetchEarly(inputs));
  expect(fetched.filter(({ smallFile }) => smallFile.bytes).map(({ name }) => name)).toEqual(['4.bin']);

  const results = await addAll(ingest, inputs);
  const contents = results.map(({ id, error }) => error?.code ?? `${workspace.read(library.items.get(id))}`);
  expect(contents).toEqual(['not-found', 'grown since', 'less', 'touched', 'same']);
});

test('files beside a library on a share count as remote too', async () => {
  const { workspace, library } = openLibrary();
  vi.stubEnv('INTRAY_SHARED_LIBRARY', '1');
  onTestFinished(() => vi.unstubAllEnvs());
  const [input] = await all(inputsAt([workspace.write('note.txt', 'note')], library.root));
  expect(input.smallFile.mayBeRemote).toBe(true);
});

const OTHER_DRIVE = '/dev/shm';

describe.runIf(existsSync(OTHER_DRIVE) && statSync(OTHER_DRIVE).dev !== statSync(tmpdir()).dev)('another drive', () => {
  function onBothDrives(workspace, files) {
    const other = mkdtempSync(join(OTHER_DRIVE, 'intray-test-'));
    onTestFinished(() => rmSync(other, { recursive: true }));
    for (const [name, bytes] of Object.entries(files)) {
      workspace.write(`own/${name}`, bytes);
      writeFileSync(join(other, name), bytes);
    }
    return [workspace.path('own'), other];
  }

  test('is told from the library’s own', async () => {
    const { workspace, library } = openLibrary();
    const inputs = await all(inputsAt(onBothDrives(workspace, { 'note.txt': 'note' }), library.root));
    expect(inputs.map(({ smallFile }) => smallFile.mayBeRemote)).toEqual([false, true]);
  });

  test.each([false, true])('gives the same library (with a key: %s)', async (withKey) => {
    const workspace = new Workspace();
    const mail = buildEml({ subject: 'Offer', attachments: [{ name: 'offer.txt', bytes: 'Ten desks' }] });
    const folders = onBothDrives(workspace, {
      'a.eml': mail,
      'b.eml': mail,
      'c.pdf.enc': ivFirstBlob(Buffer.from('%PDF-1.7\nThe report.')),
      'd.txt': 'A note that is plainly not encrypted.',
    });
    const key = withKey ? ['--key-file', workspace.write('key', KEY)] : [];
    const stored = [];
    for (const [number, folder] of folders.entries()) {
      const library = ['--library', `library ${number}`];
      const { lines } = await workspace.json('add', folder, '--no-text', ...key, ...library);
      expect(lines.map(({ outcome }) => outcome)).toEqual(['stored', 'duplicate', 'stored', 'stored']);
      const items = (await workspace.json('list', '--all', ...library)).lines;
      stored.push(items.map(({ path, sha256, status, sourcePath }) => ({ path, sha256, status, sourcePath })));
    }
    expect(stored[1]).toEqual(stored[0]);
    expect(stored[1].some(({ path }) => path.endsWith('/c.pdf'))).toBe(withKey);
  });
});

import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join, posix } from 'node:path';
import { describe, expect, test } from 'vitest';
import { select } from '../../../../../electron/engine/archives/export/selection.ts';
import { JobProgress } from '../../../../../electron/engine/job-progress.ts';
import { distPath } from '../../../../../electron/engine/locations.ts';
import { moveItems } from '../../../../../electron/engine/storage/edits/move.ts';
import { removeItems } from '../../../../../electron/engine/storage/trash.ts';
import { desk, filledDesk, mailbox, run, spoil } from '../../../../support/archives.ts';
import { addEntry, writeEntry } from '../../../../support/catalogue-entries.ts';
import { filesBelow } from '../../../../support/files.ts';

const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'));
const namesIn = (folder) => manifestIn(folder).items.map(({ name }) => name);
const checkedBy = (list, folder) =>
  run('sha256sum', ['-c', '--strict', list], folder)
    .match(/^.*(?=: OK$)/gm)
    .sort();

test('a folder holds every item, a manifest, an index, and checksums of all of them', async () => {
  const source = await filledDesk();
  const folder = await source.export('folder');
  expect(manifestIn(folder)).toMatchObject({ format: 'intray-archive', version: 1, items: source.items() });
  expect([...checkedBy('SHA256SUMS', folder), 'SHA256SUMS'].sort()).toEqual(filesBelow(folder));
  expect(filesBelow(folder)).toHaveLength(source.items().length + 3);
  expect(readFileSync(join(folder, 'index.csv'), 'utf8').split('\r\n')).toHaveLength(source.items().length + 2);
});

test('a ZIP unpacks to the same', async () => {
  const source = await filledDesk();
  const [zip, folder] = [await source.export('zip'), source.workspace.path('unpacked')];
  run('env', ['LC_ALL=C.UTF-8', 'unzip', '-q', zip, '-d', folder]);
  expect(checkedBy('SHA256SUMS', folder)).toHaveLength(source.items().length + 2);
  expect(filesBelow(folder)).toEqual(filesBelow(await source.export('folder')));
});

test.each([
  ['filled', filledDesk],
  ['empty', desk],
])('the bag of a %s library is complete and valid', async (_, makeDesk) => {
  const bag = await (await makeDesk()).export('bagit');
  const read = (name) => readFileSync(join(bag, name), 'utf8');
  const payload = filesBelow(bag).filter((path) => path.startsWith('data/'));
  const bytes = payload.reduce((sum, path) => sum + statSync(join(bag, path)).size, 0);
  expect(read('bagit.txt')).toBe('BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n');
  expect(read('bag-info.txt')).toContain(`\nPayload-Oxum: ${bytes}.${payload.length}\n`);
  expect(checkedBy('manifest-sha256.txt', bag)).toEqual(payload);
  expect(checkedBy('tagmanifest-sha256.txt', bag)).toEqual(['bag-info.txt', 'bagit.txt', 'manifest-sha256.txt']);
});

test('listings of many pages are whole', async () => {
  const source = desk();
  const subject = 'long '.repeat(400);
  source.library.write(({ writer }) => {
    for (let index = 0; index < 600; index++)
      writeEntry(source.library, writer, { name: `${index}`, bytes: Buffer.from(`${index}`), message: { subject } });
  });
  const zip = await source.export('zip');
  expect(JSON.parse(run('unzip', ['-p', zip, 'manifest.json'])).items).toEqual(
    source.items().map((item) => ({ ...item, ownsFolder: false })),
  );
});

test('a search or a selection brings attachments, each once, and never the trash', async () => {
  const { library, named, export: exportAs } = await filledDesk();
  expect(namesIn(await exportAs('folder', { query: 'mahogany' }))).toEqual(['forwarded.eml', 'prices.txt']);
  expect(namesIn(await exportAs('folder', { query: 'nothing-like-it' }))).toEqual([]);
  expect(namesIn(await exportAs('folder', { ids: [] }))).toEqual([]);

  const ids = ['prices.txt', 'offer.eml'].map((name) => named(name).id);
  const logo = named('logo.png');
  removeItems(library, [logo.id]);
  expect(namesIn(await exportAs('folder', { ids }))).toEqual(['offer.eml', 'offer.txt', 'forwarded.eml', 'prices.txt']);
  expect(namesIn(await exportAs('folder'))).not.toContain('logo.png');
  await expect(exportAs('zip', { ids: [logo.id] })).rejects.toThrow('logo.png is in the trash');
  await expect(exportAs('zip', { ids: ['unknown'] })).rejects.toMatchObject({ code: 'not-found' });
});

test('% stays out of exported names without a collision, and comes back on import', async () => {
  const source = desk();
  await source.add(['5%_.txt', '5_%.txt', '5__.TXT', '5%%.txt'].map((name) => [name, name]));
  const bag = await source.export('bagit');
  const names = manifestIn(join(bag, 'data')).items.map(({ file, path }) => posix.basename(file ?? path));
  expect(names).toEqual(['5__ (2).txt', '5__ (3).txt', '5__.TXT', '5__ (4).txt']);
  expect(filesBelow(bag).join()).not.toContain('%');
  const target = desk();
  await target.import(bag);
  expect(target.items()).toEqual(source.items());
});

test("an item at the top of the library gives way to the archive's own files", async () => {
  const source = desk();
  addEntry(source.library, { name: 'index.csv', path: 'Index.csv', bytes: Buffer.from('mine') });
  const folder = await source.export('folder');
  expect(readFileSync(join(folder, 'Index (2).csv'), 'utf8')).toBe('mine');
  expect(await desk().import(folder)).toMatchObject({ stored: 1 });
});

test('never into the library, by any name, nor into a folder that is not there', async () => {
  const { workspace, library, export: exportAs } = desk();
  symlinkSync(library.root, workspace.path('alias'), 'junction');
  for (const name of ['library/out', 'library/.intray/out', 'alias/out']) {
    await expect(exportAs('zip', { destination: workspace.path(name) })).rejects.toThrow('inside the library');
  }
  await expect(exportAs('zip', { destination: workspace.path('gone/out') })).rejects.toThrow('There is no folder');
  expect(existsSync(await exportAs('zip', { destination: workspace.path('library-2') }))).toBe(true);
});

describe.each(['zip', 'folder'])('as a %s', (format) => {
  async function prepared() {
    const source = await filledDesk();
    const destination = source.workspace.path('out/archive');
    mkdirSync(source.workspace.path('out'));
    return {
      ...source,
      destination,
      start: (options) => source.export(format, { destination }, options),
      left: () => readdirSync(source.workspace.path('out')),
    };
  }

  test('a changed or missing file fails it by name, and nothing is left', async () => {
    const { library, named, start, left } = await prepared();
    spoil(library.absolute(named('noise.bin').path));
    await expect(start()).rejects.toMatchObject({ code: 'damaged', message: expect.stringContaining('noise.bin') });
    rmSync(library.absolute(named('offer.txt').path));
    await expect(start()).rejects.toThrow(/offer\.txt was moved or deleted/);
    expect(left()).toEqual([]);
  });

  test('it shows progress, appears only when complete, and leaves nothing when cancelled', async () => {
    const { destination, start, left } = await prepared();
    const cancel = new AbortController();
    await expect(start({ signal: cancel.signal, onProgress: () => cancel.abort() })).rejects.toMatchObject({
      code: 'cancelled',
    });
    expect(left()).toEqual([]);

    const steps = [];
    await start({
      onProgress: ({ done, total }) => steps.push({ share: done / total, shown: existsSync(destination) }),
    });
    expect(steps[0].share).toBeLessThan(1);
    expect(steps.at(-1)).toEqual({ share: 1, shown: false });
    expect(left()).toEqual(['archive']);
  });

  test.each(['out/archive', 'out/archive/inner'])(
    'it never overwrites %s, even if that appears meanwhile',
    async (name) => {
      const { workspace, start, left } = await prepared();
      await expect(start({ onProgress: () => workspace.write(name, 'mine') })).rejects.toMatchObject({
        code: 'exists',
      });
      await expect(start()).rejects.toMatchObject({ code: 'exists' });
      expect([left(), readFileSync(workspace.path(name), 'utf8')]).toEqual([['archive'], 'mine']);
    },
  );

  test('another export to the same folder leaves one that is under way alone', async () => {
    const { workspace, start, left } = await prepared();
    const other = workspace.path('out/other');
    const command = [distPath('intray.cjs'), 'export', other, '--format', format, '--library', workspace.library];
    await start({ onProgress: () => existsSync(other) || run(process.execPath, command) });
    expect(left()).toEqual(['archive', 'other']);
  });
});

test('a blob that is unlocked meanwhile is exported as it was at the start', async () => {
  const source = desk();
  const blob = addEntry(source.library, { name: 'a.enc', bytes: Buffer.from('a'), status: 'locked' });
  const { records } = await select(source.library, {}, new JobProgress('', {}));
  addEntry(source.library, { name: 'a', parentId: blob.id });
  expect([...records].at(-1)).toMatchObject({ id: blob.id, status: 'locked' });
});

test('an item that is removed meanwhile is still exported whole', async () => {
  const source = await filledDesk();
  const [before, { id }] = [source.items(), source.named('box.mbox')];
  const folder = await source.export('folder', {}, { onProgress: () => removeItems(source.library, [id]) });
  expect(checkedBy('SHA256SUMS', folder)).toHaveLength(before.length + 2);
});

test('an export holds the paths of one moment, even if staff file meanwhile', async () => {
  const [source, target] = [desk(), desk()];
  await source.store('a.txt', 'first');
  await source.store('box.mbox', mailbox(260));
  await source.store('b.txt', 'the last');
  const { library, named } = source;
  const [before, first, last] = [source.items(), named('a.txt'), named('b.txt')];
  const onProgress = () => {
    if (named('a.txt').path !== first.path) return;
    library.write((write) => moveItems(library, write, [first.id, named('box.mbox').id], 'Filed'));
    library.write(({ writer, move }) => [move(last.path, first.path), writer.setPath(last.id, first.path)]);
  };
  expect(await target.import(await source.export('zip', {}, { onProgress }))).toMatchObject({ failed: 0 });
  expect(target.items()).toEqual(before);
});

import { readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { parseKeyFile } from '../../../../../electron/engine/crypto/secret.ts';
import { readStoredMessage } from '../../../../../electron/engine/ingest/unpack/read-message.ts';
import { eraseTrash } from '../../../../../electron/engine/storage/erasure.ts';
import { removeItems } from '../../../../../electron/engine/storage/trash.ts';
import { desk, editManifest, filledDesk, mailbox, offerMail, run, spoil } from '../../../../support/archives.ts';
import { ivFirstBlob, KEY } from '../../../../support/blob-fixture.ts';
import { buildEml } from '../../../../support/eml-fixture.ts';

const rowsOf = ({ library }) =>
  library.catalogue
    .sql('SELECT * FROM items ORDER BY id')
    .all()
    .map(({ number, fingerprint, ...row }) => row);

test.each(['folder', 'zip', 'bagit'])(
  'from a %s everything comes back, and a second import changes nothing',
  async (format) => {
    const [source, target] = [await filledDesk(), desk()];
    const archive = await source.export(format);
    expect(await target.import(archive)).toEqual({ stored: 7, duplicates: 0, failed: 0, errors: [] });
    expect(target.items()).toEqual(source.items());
    expect(rowsOf(target)).toEqual(rowsOf(source));
    for (const query of ['walnut', 'mahogany', 'from:accounts', 'to:office logo', 'note']) {
      expect(target.find(query)).toEqual(source.find(query));
      expect(target.find(query)).not.toEqual([]);
    }
    const { id, path } = source.named('offer.eml');
    expect(await readStoredMessage(target.library, id)).toEqual(await readStoredMessage(source.library, id));
    expect(statSync(target.library.absolute(path)).mode & 0o222).toBe(0);

    expect(await target.import(archive)).toMatchObject({ stored: 0, duplicates: 7 });
    expect(rowsOf(target)).toEqual(rowsOf(source));
    await target.expectSound();
  },
);

test('what was imported is a duplicate when it is added again, in other bytes too', async () => {
  const [source, target] = [await filledDesk(), desk()];
  await target.import(await source.export('zip'));
  const results = await target.add([
    ['again.eml', Buffer.concat([Buffer.from('X-Other: header\r\n'), offerMail()])],
    ['again.mbox', mailbox(2)],
  ]);
  expect(results).toMatchObject(
    ['offer.eml', 'box.mbox'].map((name) => ({ outcome: 'duplicate', id: source.named(name).id })),
  );
});

test('in a used library taken names get counters, and folders stay together', async () => {
  const [source, target] = [await filledDesk(), desk()];
  await target.add([
    ['offer.eml', offerMail('Other words.')],
    ['EMPTY.txt', 'full'],
    ['box.mbox', mailbox(1)],
  ]);
  const before = target.items();
  await target.import(await source.export('zip'));
  const renumbered = (path) => path.replace(/(100% ok|box)(?=\/)|empty/, '$& (2)');
  expect(target.items()).toEqual([
    ...before,
    ...source.items().map((item) => ({ ...item, path: renumbered(item.path) })),
  ]);
  await target.expectSound();
});

test('messages nested until their folders flatten keep their paths, and fit when renumbered', async () => {
  const nested = (text) =>
    Array.from({ length: 12 }).reduce(
      (inner) =>
        buildEml({
          subject: 'Long subject '.repeat(9),
          attachments: [{ name: `${'long name '.repeat(20)}.eml`, bytes: inner }],
        }),
      buildEml({ text }),
    );
  const [source, empty, used] = [desk(), desk(), desk()];
  await source.store('deep.eml', nested('one'));
  await used.store('deep.eml', nested('two'));
  const archive = await source.export('zip');
  await empty.import(archive);
  await used.import(archive);
  expect(empty.items()).toEqual(source.items());
  expect(used.items().filter(({ path }) => path.length <= 200)).toHaveLength(26);
  await used.expectSound();
});

test('a damaged or missing file fails its message whole, and nothing else', async () => {
  const [source, target] = [await filledDesk(), desk()];
  const archive = await source.export('folder');
  spoil(join(archive, source.named('prices.txt').path.replace('%', '_')));
  spoil(join(archive, source.named('box.mbox').path));
  rmSync(join(archive, source.named('noise.bin').path));
  const { errors } = await target.import(archive);
  expect(errors.map(({ code, message }) => `${code} ${message}`)).toEqual(
    [
      /^hash-mismatch .*prices\.txt/,
      /^not-found .*noise\.bin/,
      /^hash-mismatch .*box\.mbox/,
      /left out with its mailbox/,
      /left out/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect(target.items().map(({ name }) => name)).toEqual(['empty.txt', '日本語.log']);
  await target.expectSound();

  await target.import(await source.export('zip'));
  expect(rowsOf(target)).toEqual(rowsOf(source));
});

test('a mailbox that lacks a message stays unfinished, and adding it again fills the gap once', async () => {
  const [source, target] = [desk(), desk()];
  const [box, , note] = await source.store('box.mbox', mailbox(3));
  const archive = await source.export('folder');
  spoil(join(archive, note.path));
  await target.import(archive);
  expect(target.library.items.get(box.id).status).toBe('partial');

  await target.add([['box.mbox', mailbox(3)]]);
  expect(await target.import(await source.export('zip'))).toMatchObject({ stored: 0, duplicates: 4 });
  expect([target.library.items.get(box.id).status, target.items().length]).toEqual(['ok', 7]);
});

test('a cancelled import keeps what it reported, and the next completes it', async () => {
  const [source, target] = [desk(), desk()];
  await source.store('box.mbox', mailbox(260));
  const archive = await source.export('zip');
  const cancel = new AbortController();
  await expect(target.import(archive, { signal: cancel.signal, onResult: () => cancel.abort() })).rejects.toMatchObject(
    { code: 'cancelled' },
  );
  expect(target.named('box.mbox').status).toBe('partial');
  await target.expectSound();
  expect((await target.import(archive)).duplicates).toBeGreaterThan(0);
  expect(rowsOf(target)).toEqual(rowsOf(source));
});

test('two imports at once store each item once', async () => {
  const [source, target] = [await filledDesk(), desk()];
  const archive = await source.export('zip');
  const [first, second] = await Promise.all([target.import(archive), target.import(archive)]);
  expect([first.stored + second.stored, first.failed + second.failed]).toEqual([7, 0]);
  expect(rowsOf(target)).toEqual(rowsOf(source));
});

test('a backup brings back deleted files and items, and leaves the trash alone', async () => {
  const source = await filledDesk();
  const { library, named } = source;
  const [archive, before] = [await source.export('zip'), rowsOf(source)];
  rmSync(library.absolute(named('offer.txt').path));
  removeItems(library, [named('forwarded.eml').id]);
  eraseTrash(library);
  expect(await source.import(archive)).toMatchObject({ stored: 1, duplicates: 6 });
  expect(rowsOf(source)).toEqual(before);

  const { id } = named('offer.eml');
  removeItems(library, [named('logo.png').id]);
  eraseTrash(library);
  removeItems(library, [id, named('noise.bin').id]);
  expect(await source.import(archive)).toMatchObject({ stored: 0, duplicates: 6, errors: [{ code: 'refused' }] });
  expect(library.items.trashedWith(id)).toBe(id);
  await source.expectSound();
});

test('an id that is there with other bytes is reported, and nothing is replaced', async () => {
  const [source, target] = [desk(), desk()];
  await source.store('a.txt', 'theirs');
  const [mine] = await target.store('b.txt', 'mine');
  const archive = await source.export('folder');
  editManifest(archive, ({ items }) => Object.assign(items[0], { id: mine.id }));
  expect((await target.import(archive)).errors).toEqual([
    { code: 'exists', message: expect.stringMatching(/a\.txt has the id of .*b\.txt/) },
  ]);
  expect(target.items()).toEqual([mine]);
});

test('a blob that was unlocked since the last archive is unlocked here too', async () => {
  const [source, target] = [desk(), desk()];
  const [blob] = await source.store('mail.eml.enc', ivFirstBlob(offerMail()));
  await target.import(await source.export('zip'));
  expect(target.items()).toMatchObject([{ status: 'locked' }]);
  await source.ingest.unlock(blob.id, parseKeyFile(KEY, 'key'));
  await target.import(await source.export('zip'));
  expect(target.items()).toEqual(source.items());
  expect(target.items()).toHaveLength(6);
});

test('an archive that was unpacked, zipped again or renamed inside still imports', async () => {
  const source = await filledDesk();
  await source.store('manifest.json', '{}');
  const { workspace } = source;
  const [zip, bag] = [await source.export('zip'), await source.export('bagit')];
  run('unzip', ['-q', zip, '-d', workspace.path('unpacked')]);
  run('zip', ['-qr', 'again.zip', basename(bag)], workspace.folder);
  const log = join(bag, 'data', source.named('日本語.log').path);
  renameSync(log, log.replace('日本語', '#U65e5#U672c#U8a9e'));

  for (const archive of [workspace.path('unpacked'), workspace.path('again.zip'), join(bag, 'data/manifest.json')]) {
    const target = desk();
    await target.import(archive);
    expect(target.items()).toEqual(source.items());
  }
  await expect(desk().import(workspace.folder)).rejects.toThrow('holds several archives');
});

test('what is no whole archive is refused in plain words', async () => {
  const source = await filledDesk();
  const { workspace } = source;
  const target = desk();
  const bytes = readFileSync(await source.export('zip'));
  run('zip', ['-q', 'other.zip', workspace.write('in/a.txt', 'a')], workspace.folder);
  run('zip', ['-qP', 'secret', 'locked.zip', 'in/a.txt'], workspace.folder);
  workspace.write('cut.zip', bytes.subarray(0, -100));
  const refusals = {
    'cut.zip': 'not a whole ZIP',
    'other.zip': 'not an archive',
    in: 'not an archive',
    'in/a.txt': 'not an archive',
    'locked.zip': 'has a password',
    gone: 'does not exist',
  };
  for (const [name, words] of Object.entries(refusals))
    await expect(target.import(workspace.path(name))).rejects.toThrow(words);
  expect(target.items()).toEqual([]);

  for (const name of ['noise.bin', '日本語.log']) bytes.fill(7, bytes.indexOf(name) + 100, bytes.indexOf(name) + 200);
  expect(await target.import(workspace.write('spoiled.zip', bytes))).toMatchObject({ stored: 5, failed: 2 });
});

import {
  appendFileSync,
  chmodSync,
  cpSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, posix } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { listSavedSearches, saveSearch } from '../../../../electron/engine/catalogue/organising/saved-searches.ts';
import { Rescanner } from '../../../../electron/engine/maintenance/rescan/rescan.ts';
import { removeItems, restoreItems } from '../../../../electron/engine/storage/trash.ts';
import { addEntry } from '../../../support/catalogue-entries.ts';
import { buildEml, buildMbox } from '../../../support/eml-fixture.ts';
import { buildMsg } from '../../../support/msg-fixture.ts';
import { openLibrary } from '../../../support/open-library.ts';
import { verified } from '../../../support/verified.ts';
import { sha256 } from '../../../support/workspace.ts';

const terms = { name: 'terms.txt', bytes: 'the same terms everywhere' };
const mail = (subject) => buildEml({ subject, attachments: [terms] });

function desk() {
  const opened = openLibrary();
  const { library, workspace } = opened;
  const at = (path) => library.absolute(path);
  return {
    ...opened,
    at,
    put: (path, bytes) => workspace.write(`library/${path}`, bytes),
    file: (path, text = path) => addEntry(library, { name: posix.basename(path), path, bytes: Buffer.from(text) }),
    now: ({ id }) => library.items.get(id),
    all: () => [...library.items.newestFirst({ allDepths: true })].reverse(),
    move(from, to) {
      mkdirSync(dirname(at(to)), { recursive: true });
      renameSync(at(from), at(to));
    },
    async rescan(options = {}) {
      const events = [];
      await new Rescanner(library).run({ settleMs: 0, onEvent: (event) => events.push(event), ...options });
      return events.map(({ outcome, path }) => `${outcome} ${path}`).sort();
    },
    expectWhole: async () => expect((await verified(library)).findings).toEqual([]),
  };
}

test('a message follows its folder with its id, tags and note, and no file is read', async () => {
  const { library, store, move, rescan, now, at } = desk();
  const [message, part] = await store('offer.eml', mail('Offer'));
  library.write(({ writer }) => [writer.setTags(message.id, ['urgent']), writer.setNote(part.id, 'Signed')]);
  // Bytes that only a reader would notice.
  const { atime, mtimeMs } = statSync(at(part.path));
  chmodSync(at(part.path), 0o644);
  writeFileSync(at(part.path), terms.bytes.toUpperCase());
  utimesSync(at(part.path), atime, Math.round(mtimeMs) / 1000);

  move(dirname(message.path), 'Clients/Acme/The offer');
  expect(await rescan()).toEqual(['moved Clients/Acme/The offer/offer.eml', 'moved Clients/Acme/The offer/terms.txt']);
  expect([now(message).tags, now(part).note, now(part).parentId]).toEqual([['urgent'], 'Signed', message.id]);
  const place = { home: 'Clients/Acme', ownFolder: 'Clients/Acme/The offer', filedBy: 'person' };
  expect(library.catalogue.folders.placeOf(message.id)).toEqual(place);
  expect(await rescan()).toEqual([]);
});

test('a message or attachment that is moved by itself stays in its family, and takes over no folder', async () => {
  const { library, store, move, rescan, now, expectWhole } = desk();
  const [message, part] = await store('offer.eml', mail('Offer'));
  move(message.path, 'Offer/offer.eml');
  move(part.path, 'Terms/Acme terms.txt');
  await rescan();
  expect(now(part)).toEqual({ ...part, path: 'Terms/Acme terms.txt', renamedTo: 'Acme terms.txt' });
  expect(library.catalogue.folders.placeOf(message.id)).toMatchObject({ home: 'Offer', ownFolder: null });
  await expectWhole();
});

test('a change of case, and swaps of files and of folders, are followed', async () => {
  const { file, move, rescan, now, expectWhole } = desk();
  const items = ['acme/a.txt', 'x/1.txt', 'x/2.txt', 'p/scan.txt', 'q/scan.txt'].map((path) => file(path));
  move('acme', 'ACME');
  move('ACME/a.txt', 'ACME/A.txt');
  for (const [first, second] of [
    ['x/1.txt', 'x/2.txt'],
    ['p', 'q'],
  ]) {
    move(first, 'spare');
    move(second, first);
    move('spare', second);
  }
  await rescan();
  expect(items.map((item) => now(item).path)).toEqual(['ACME/A.txt', 'x/2.txt', 'x/1.txt', 'q/scan.txt', 'p/scan.txt']);
  await expectWhole();
});

test('after copying and deleting, equal attachments each stay with their own message', async () => {
  const { store, at, rescan, now, expectWhole } = desk();
  const families = [await store('a.eml', mail('A')), await store('b.eml', mail('B'))];
  for (const [index, [message]] of families.entries()) {
    cpSync(at(dirname(message.path)), at(`Filed/${9 - index}`), { recursive: true });
    rmSync(at(dirname(message.path)), { recursive: true });
  }
  await rescan();
  expect(families.map(([, part]) => now(part).path)).toEqual(['Filed/9/terms.txt', 'Filed/8/terms.txt']);
  await expectWhole();
});

test('a copy that was taken in before the original was deleted hands its place to the original', async () => {
  const { library, store, at, rescan, all, expectWhole } = desk();
  const [message, part] = await store('a.eml', mail('A'));
  library.write(({ writer }) => writer.setTags(message.id, ['before']));
  cpSync(at(dirname(message.path)), at('Filed/A'), { recursive: true });
  expect(await rescan()).toEqual(['found Filed/A/a.eml', 'found Filed/A/terms.txt']);
  library.write(({ writer }) => writer.setTags(all()[2].id, ['since']));

  rmSync(at(part.path));
  expect(await rescan()).toEqual([`missing ${part.path}`]);
  rmSync(at(message.path));
  expect(await rescan()).toEqual(['moved Filed/A/a.eml', 'moved Filed/A/terms.txt']);
  expect(all()).toMatchObject([
    { id: message.id, tags: ['before', 'since'] },
    { id: part.id, parentId: message.id },
  ]);
  await expectWhole();
});

test('only what is gone is missing, also when another file took its name or it lies in a recycle bin', async () => {
  const { file, move, rescan, now, at } = desk();
  const [, winner] = ['a.txt', 'b.txt', 'c.txt', 'd.txt', 'e.tmp/.f'].map((path) => file(path));
  move('b.txt', 'a.txt');
  move('c.txt', '#recycle/c.txt');
  rmSync(at('d.txt'));
  move('e.tmp', 'Filed/e.tmp');
  expect(await rescan()).toEqual([
    'missing a (2).txt',
    'missing c.txt',
    'missing d.txt',
    'moved Filed/e.tmp/.f',
    'moved a.txt',
  ]);
  expect(now(winner).path).toBe('a.txt');
});

test('a stored file that was changed is reported and never accepted, though it follows its folder', async () => {
  const { file, move, put, rescan, now } = desk();
  const [changed] = [file('Acme/a.txt'), file('Acme/b.txt')];
  put('Acme/a.txt', 'tampered');
  move('Acme', 'Acme Ltd');
  expect(await rescan()).toContain('changed Acme Ltd/a.txt');
  expect(now(changed)).toEqual({ ...changed, path: 'Acme Ltd/a.txt' });
});

test.each([
  ['beside another item', ['Clients/Acme/kept.txt']],
  ['with nothing else in it', []],
])('an item in the trash is restored to its renamed folder, %s', async (_, others) => {
  const { library, file, move, put, rescan, now, expectWhole } = desk();
  const [removed] = ['Clients/Acme/old.txt', ...others].map((path) => file(path));
  put('Clients/Acme/desktop.ini', '');
  removeItems(library, [removed.id]);
  move('Clients/Acme', 'Clients/Acme Ltd');
  await rescan();
  restoreItems(library, [removed.id]);
  expect(now(removed).path).toBe('Clients/Acme Ltd/old.txt');
  await expectWhole();
});

test('a new file may have the name of an item in the trash', async () => {
  const { library, file, put, rescan, now, expectWhole } = desk();
  const removed = file('Acme/scan.txt');
  removeItems(library, [removed.id]);
  put('Acme/scan.txt', 'another scan');
  expect(await rescan()).toEqual(['found Acme/scan.txt']);
  restoreItems(library, [removed.id]);
  expect(now(removed).path).toBe('Acme/scan (2).txt');
  await expectWhole();
});

test('new files are taken in where they lie, with what they hold beside them, and clutter is not', async () => {
  const { library, workspace, put, at, rescan, all } = desk();
  const earlier = { name: 'Earlier.msg', message: { subject: 'Earlier', attachments: [terms] } };
  put('Acme/Acme.msg', buildMsg({ subject: 'Offer', attachments: [terms, earlier] }));
  put('Acme/terms.txt', 'our own terms');
  put('root.eml', mail('Root'));
  put('Old/box.mbox', buildMbox([mail('Boxed')]));
  const clutter = ['Acme/~$terms.docx', 'Acme/Thumbs.db', 'Acme/big.zip.crdownload', '.git/config'];
  for (const path of clutter) put(path, 'clutter');
  await rescan();

  const parents = Object.fromEntries(
    all().map(({ path, parentId }) => [path, library.items.find(parentId)?.path ?? null]),
  );
  expect(parents).toMatchObject({
    'Acme/Acme.msg': null,
    'Acme/terms.txt': null,
    'Acme/terms (2).txt': 'Acme/Acme.msg',
    'Acme/Earlier/Earlier.msg': 'Acme/Acme.msg',
    'Acme/Earlier/terms.txt': 'Acme/Earlier/Earlier.msg',
    'terms.txt': 'root.eml',
  });
  expect(all().find(({ subject }) => subject === 'Boxed').parentId).toBe(
    all().find(({ kind }) => kind === 'mailbox').id,
  );
  expect(workspace.visibleFiles()).toEqual([...Object.keys(parents), ...clutter].sort());
  expect(library.catalogue.folders.ownerOf('Acme')).toBeUndefined();
  expect(['Acme/Acme.msg', 'Acme/terms (2).txt'].map((path) => statSync(at(path)).mode & 0o200)).toEqual([0o200, 0]);
  expect(await rescan()).toEqual([]);
});

test('a file that is still being written waits, and so does a folder that is still being copied', async () => {
  const { file, put, at, move, rescan } = desk();
  file('moved.txt');
  move('moved.txt', 'Filed/moved.txt');
  put('Scans/growing.pdf', 'half');
  put('Scans/done.pdf', 'whole');
  put('Copy/a.eml', mail('A'));
  const outcomes = [];
  // The move is reported after the look, and before the wait.
  function onEvent({ outcome, path }) {
    outcomes.push(`${outcome} ${path}`);
    if (outcome !== 'moved') return;
    appendFileSync(at('Scans/growing.pdf'), ' and more');
    put('Copy/terms.txt', terms.bytes);
  }
  await rescan({ onEvent });
  expect(outcomes.sort()).toEqual([
    'found Scans/done.pdf',
    'moved Filed/moved.txt',
    'waiting Copy/a.eml',
    'waiting Scans/growing.pdf',
  ]);
  expect(await rescan()).toEqual(['found Copy/a.eml', 'found Copy/terms.txt', 'found Scans/growing.pdf']);
});

test('a file that staff put there stays the same item as they edit it, and is found by its new text', async () => {
  const { library, workspace, put, at, move, rescan, all, expectWhole } = desk();
  put('Acme/plan.txt', 'first draft');
  await workspace.json('rescan', '--settle', '0');
  const [{ id }] = all();
  library.write(({ writer }) => writer.setTags(id, ['plan']));

  // As Word saves, and with a copy of the old version kept.
  cpSync(at('Acme/plan.txt'), at('Acme/plan - Copy.txt'));
  move('Acme/plan.txt', 'Acme/~WRL0001.tmp');
  put('Acme/plan.txt', 'final wording');
  expect(await rescan()).toEqual(['edited Acme/plan.txt', 'found Acme/plan - Copy.txt']);
  rmSync(at('Acme/~WRL0001.tmp'));
  await expectWhole();

  await workspace.json('rescan');
  expect((await workspace.json('list', 'wording')).lines).toMatchObject([
    { id, tags: ['plan'], sha256: sha256('final wording') },
  ]);
  expect((await workspace.json('list', 'draft')).lines).toMatchObject([{ path: 'Acme/plan - Copy.txt' }]);
});

test('an edited message keeps its attachments, and gains the new ones', async () => {
  const { put, rescan, all, expectWhole } = desk();
  put('draft.eml', mail('Draft'));
  await rescan();
  put('draft.eml', buildEml({ subject: 'Final', attachments: [terms, { name: 'price.txt', bytes: '12' }] }));
  expect(await rescan()).toEqual(['edited draft.eml', 'found price.txt']);
  const [message, ...parts] = all();
  expect([message.subject, ...parts.map(({ parentId }) => parentId)]).toEqual(['Final', message.id, message.id]);
  await expectWhole();
});

test('adding the old version of a file that staff have edited leaves their file alone', async () => {
  const { put, at, rescan, add, all } = desk();
  put('Acme/plan.txt', 'first draft');
  await rescan();
  put('Acme/plan.txt', 'final wording');
  const [result] = await add([['plan.txt', 'first draft']]);
  expect(result).toMatchObject({ outcome: 'stored', id: all()[1].id });
  expect(readFileSync(at('Acme/plan.txt'), 'utf8')).toBe('final wording');
});

test.runIf(process.platform === 'linux')(
  'a name that cannot be catalogued is reported, and the rest goes on',
  async () => {
    const { workspace, file, put, at } = desk();
    file('a.txt');
    put('A.TXT', 'other');
    put('b.txt', 'fine');
    writeFileSync(Buffer.from(at('caf\xe9'), 'latin1'), '');
    const { status, lines } = await workspace.json('rescan', '--settle', '0', '--no-text');
    expect(status).toBe(1);
    expect(lines.map(({ outcome, path, error }) => [path, error?.message ?? outcome]).sort()).toEqual([
      ['A.TXT', expect.stringContaining('Rename one of them')],
      ['b.txt', 'found'],
      ['caf\ufffd', expect.stringContaining('Rename it')],
    ]);
  },
);

test('rescans that run at once, and beside an add, take each file in once', async () => {
  const { workspace, put, file, move, all, expectWhole } = desk();
  file('Old/a.txt');
  move('Old', 'New');
  for (let index = 0; index < 10; index++) {
    put(`Mail/${index}.eml`, mail(`Found ${index}`));
    workspace.write(`in/${index}.eml`, mail(`Added ${index}`));
  }
  const rescan = ['rescan', '--settle', '0'];
  const results = await Promise.all(
    [rescan, rescan, ['add', 'in']].map((args) => workspace.json(...args, '--no-text')),
  );
  expect(results.map(({ status }) => status)).toEqual([0, 0, 0]);
  expect(all()).toHaveLength(41);
  await expectWhole();
});

test('however files are shuffled, by moving or by copying, each item ends up with its own bytes', async () => {
  const { file, at, move, rescan, now } = desk();
  const places = ['a', 'b', 'a/c'].flatMap((folder) => ['1', '2', '3'].map((name) => `${folder}/${name}.txt`));
  const items = ['same', 'same', 'size', 'sise', 'longer'].map((text, index) => file(places[index], text));
  const shuffles = fc.sample(fc.tuple(fc.shuffledSubarray(places, { minLength: 5, maxLength: 5 }), fc.boolean()), 25);
  for (const [targets, byCopying] of shuffles) {
    for (const item of items) move(now(item).path, `spare/${item.id}`);
    for (const [index, { id }] of items.entries()) {
      if (byCopying) cpSync(at(`spare/${id}`), at(targets[index]));
      else move(`spare/${id}`, targets[index]);
    }
    rmSync(at('spare'), { recursive: true });
    expect((await rescan()).filter((line) => !line.startsWith('moved'))).toEqual([]);
    expect(items.map((item) => sha256(readFileSync(at(now(item).path))))).toEqual(items.map((item) => item.sha256));
    if (!byCopying) expect(items.map((item) => now(item).path)).toEqual(targets);
  }
});

test('saved searches and rules stay with folders that swap names', async () => {
  const { library, workspace, file, move, rescan } = desk();
  for (const path of ['North/a.txt', 'South/b.txt']) file(path);
  library.write(() => saveSearch(library.catalogue, { name: 'Ours', search: { text: '', folder: 'North' } }));
  await workspace.json('rule', 'add', 'Theirs', '--query', 'invoice', '--to', 'South/{year}');
  move('North', 'spare');
  move('South', 'North');
  move('spare', 'South');
  await rescan();
  expect(listSavedSearches(library.catalogue)).toMatchObject([{ search: { folder: 'South' } }]);
  expect((await workspace.json('rule', 'list')).lines).toMatchObject([{ to: 'North/{year}' }]);
});

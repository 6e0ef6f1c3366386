import { chmodSync, cpSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { listSavedSearches, saveSearch } from '../../../../electron/engine/catalogue/organising/saved-searches.ts';
import { removeItems, restoreItems } from '../../../../electron/engine/storage/trash.ts';
import { addEntry } from '../../../support/catalogue-entries.ts';
import { desk, mail, terms } from '../../../support/rescan-desk.ts';
import { sha256 } from '../../../support/workspace.ts';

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

test('an item that is imported later is not the original of what was here before it', async () => {
  const { library, put, at, rescan, all } = desk();
  const bytes = mail('A');
  put('Filed/a.eml', bytes);
  await rescan();
  const before = all();
  // It keeps the time at which the other library stored it.
  const imported = addEntry(library, { name: 'a.eml', message: {}, bytes, addedAt: '2020-01-01T00:00:00.000Z' });
  await rescan();

  rmSync(at(imported.path));
  expect(await rescan()).toEqual([`missing ${imported.path}`]);
  expect(all()).toEqual([...before, imported]);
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

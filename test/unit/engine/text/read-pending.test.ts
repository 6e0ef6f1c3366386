import { spawnSync } from 'node:child_process';
import { renameSync } from 'node:fs';
import { hostname } from 'node:os';
import { expect, onTestFinished } from 'vitest';
import { TextQueue } from '../../../../electron/engine/catalogue/text-queue.ts';
import { eraseTrash } from '../../../../electron/engine/storage/erasure.ts';
import { Library } from '../../../../electron/engine/storage/library.ts';
import { removeItems, restoreItems } from '../../../../electron/engine/storage/trash.ts';
import { readPendingText } from '../../../../electron/engine/text/read-pending.ts';
import { TEXT_LIMITS } from '../../../../electron/engine/text/text-sink.ts';
import { buildDocx, buildPdf, buildPdfOfPages, buildPptx, buildXlsx } from '../../../support/document-fixtures.ts';
import { test } from '../../../support/search-test.ts';

const note = (name, text = 'inside') => ({ name, bytes: Buffer.from(text), mediaType: 'text/plain' });
const notes = (add, count) => Array.from({ length: count }, (_, index) => add(note(`${index}.txt`)));
const stateOf = (library, { id }) => [library.items.get(id).status, ...library.items.get(id).warnings];

/** The workers that start from now until the test ends. */
function watchWorkers() {
  const workers = [];
  const keep = (worker) => workers.push(worker);
  process.on('worker', keep);
  onTestFinished(() => process.off('worker', keep));
  return workers;
}

/** Leaves the catalogue as a process would that claimed files and was killed. */
function claimAndDie(library) {
  library.write(() => new TextQueue(library.catalogue).claim());
  const dead = JSON.stringify([hostname(), spawnSync(process.execPath, ['--version']).pid]);
  library.catalogue.database.prepare('UPDATE unread_texts SET claimed_by = ? WHERE claimed_by NOT NULL').run(dead);
}

test('the text of files becomes searchable, beside their names', async ({ add, find, library }) => {
  add({ name: 'a.pdf', bytes: buildPdf('inside') });
  add({ name: 'b.docx', bytes: await buildDocx('inside') });
  add({ name: 'c.xlsx', bytes: await buildXlsx([['inside']]) });
  add({ name: 'd.pptx', bytes: await buildPptx(['inside']) });
  add({ name: 'e.html', bytes: Buffer.from('<p>in<b>side'), mediaType: 'text/html' });
  add({ ...note('bounce'), mediaType: 'message/delivery-status' });
  expect(find('inside')).toEqual([]);
  await readPendingText(library);
  expect(find('inside')).toEqual(['a.pdf', 'b.docx', 'c.xlsx', 'd.pptx', 'e.html', 'bounce']);
  expect(find('inside docx')).toEqual(['b.docx']);
});

test('no worker starts when there is nothing to read', async ({ add, library }) => {
  const workers = watchWorkers();
  add({ name: 'photo.gif', mediaType: 'image/gif' });
  add({ ...note('locked.txt'), status: 'locked' });
  await readPendingText(library);
  expect(workers).toHaveLength(0);
  add(note('a.txt'));
  await readPendingText(library);
  await readPendingText(library);
  expect(workers).toHaveLength(1);
});

test('a text past five million characters is partial, and found up to there', async ({ add, find, library }) => {
  const item = add(note('long.txt', `${'a '.repeat(2_499_997)}early beyond`));
  await readPendingText(library);
  expect(stateOf(library, item)).toEqual(['partial', expect.stringContaining('limit of 5 million characters')]);
  expect([find('early'), find('beyond')]).toEqual([['long.txt'], []]);
});

test.for([
  ['hangs', { milliseconds: 500, memoryBytes: Number.POSITIVE_INFINITY }, '0.5 seconds', 'q Q '],
  ['fills the memory', { milliseconds: 170_000, memoryBytes: 64 * 1024 * 1024 }, '64 MiB of memory', ' '],
])('a file that %s is stopped, and the next is read', async ([, limits, named, filler], { add, find, library }) => {
  const bomb = add({ name: 'bomb.pdf', bytes: buildPdfOfPages([Buffer.alloc(96 * 1024 * 1024, filler)]) });
  add(note('next.txt'));
  await readPendingText(library, { limits: { ...TEXT_LIMITS, ...limits } });
  expect(stateOf(library, bomb)).toEqual(['partial', expect.stringContaining(`limit of ${named}`)]);
  expect([find('bomb'), find('inside')]).toEqual([['bomb.pdf'], ['next.txt']]);
});

test('a file that ends the worker is tried three times', async ({ add, find, library }) => {
  const workers = watchWorkers();
  const fatal = add({ name: 'fatal.pdf', bytes: buildPdf('never read') });
  add(note('next.txt'));
  let attempts = 0;
  const onProgress = ({ source }) => {
    if (source !== 'fatal.pdf') return;
    attempts += 1;
    void workers.at(-1).terminate();
  };
  await readPendingText(library, { onProgress });
  expect(attempts).toBe(3);
  expect(stateOf(library, fatal)).toEqual(['partial', expect.stringContaining('limit of 3 attempts')]);
  expect(find('inside')).toEqual(['next.txt']);
});

test('a file that keeps killing the process is given up, and its neighbours are not', async ({
  add,
  find,
  library,
}) => {
  const [fatal] = notes(add, 3);
  for (let death = 0; death < 3; death += 1) claimAndDie(library);
  await readPendingText(library);
  expect(stateOf(library, fatal)).toEqual(['partial', expect.stringContaining('crashed')]);
  expect(find('inside')).toEqual(['1.txt', '2.txt']);
});

test('stopping keeps what is done, and counts against no file', async ({ add, find, library }) => {
  notes(add, 6);
  for (let round = 1; round <= 5; round += 1) {
    const stop = new AbortController();
    await readPendingText(library, { signal: stop.signal, onProgress: ({ done }) => done === 1 && stop.abort() });
    expect(find('inside')).toHaveLength(round);
  }
  await readPendingText(library);
  expect(find('inside')).toHaveLength(6);
});

test('readers share the work, and each waits for all of it', async ({ add, find, library }) => {
  notes(add, 100);
  const other = Library.open(library.root);
  const read = [];
  const found = await Promise.all(
    [library, other].map(async (each) => {
      await readPendingText(each, { onProgress: ({ source }) => read.push(source) });
      return find('inside').length;
    }),
  );
  other.close();
  expect(found).toEqual([100, 100]);
  expect(read).toHaveLength(100);
});

test('a claim from another machine runs out', async ({ add, find, library }) => {
  add(note('a.txt'));
  library.catalogue.database
    .prepare('UPDATE unread_texts SET claimed_by = ?, claimed_until = ?')
    .run('["elsewhere",1]', Date.now() + 300);
  await readPendingText(library);
  expect(find('inside')).toEqual(['a.txt']);
});

test('a file that is away is read when it is back', async ({ add, find, library }) => {
  const item = add(note('a.txt'));
  renameSync(library.absolute(item.path), library.absolute('away'));
  const workers = watchWorkers();
  for (let round = 0; round < 4; round += 1) await readPendingText(library);
  expect(workers).toHaveLength(1);

  renameSync(library.absolute('away'), library.absolute(item.path));
  const reopened = Library.open(library.root);
  await readPendingText(reopened);
  reopened.close();
  expect([find('inside'), stateOf(library, item)]).toEqual([['a.txt'], ['ok']]);
});

test('items may be removed or deleted meanwhile', async ({ add, find, library }) => {
  const [deleted, removed] = notes(add, 3);
  const onProgress = ({ done }) => {
    if (done !== 1) return;
    removeItems(library, [deleted.id]);
    eraseTrash(library);
    removeItems(library, [removed.id]);
  };
  await readPendingText(library, { onProgress });
  restoreItems(library, [removed.id]);
  expect(find('inside')).toEqual(['1.txt', '2.txt']);
});

import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { noteOrigin } from '../../../../electron/engine/catalogue/origins.ts';
import { webhookLog } from '../../../../electron/engine/catalogue/outbox.ts';
import { openSqlite } from '../../../../electron/engine/catalogue/sqlite/open.ts';
import { TakenFiles } from '../../../../electron/engine/catalogue/taken-files.ts';
import { CATALOGUE_FILE, RECOVERY_FILE } from '../../../../electron/engine/layout.ts';
import { addWebhook } from '../../../../electron/engine/operations/webhooks.ts';
import { eraseTrash, resumeErasure } from '../../../../electron/engine/storage/erasure.ts';
import { trashPathOf } from '../../../../electron/engine/storage/library.ts';
import { removeItems } from '../../../../electron/engine/storage/trash.ts';
import { deliverEvents } from '../../../../electron/engine/webhooks/deliver.ts';
import { writeEntry } from '../../../support/catalogue-entries.ts';
import { buildEml, buildMbox } from '../../../support/eml-fixture.ts';
import { openLibrary } from '../../../support/open-library.ts';
import { filesMentioning } from '../../../support/raw-search.ts';
import { startReceiver, WEBHOOK_SECRET } from '../../../support/receiver.ts';
import { RELEASES } from '../../../support/released.ts';
import { Workspace } from '../../../support/workspace.ts';

// An index stores a word without the start that it shares with the word before, so the tests look for an ending.
const SECRET = 'quokkazyzzyva';
const traces = ({ library }) => filesMentioning(library, 'zyzzyva');

const secretMail = (number = 1) =>
  buildEml({
    subject: `About ${SECRET}`,
    from: `${SECRET} <${SECRET}@example.com>`,
    to: `to-${SECRET}@example.com`,
    text: `${number} ${SECRET} ${'filler '.repeat(3000)} late${SECRET}`,
    attachments: [{ name: `${SECRET}.txt`, bytes: `Inside ${SECRET}` }],
  });

async function subscribed() {
  const [opened, receiver] = [openLibrary(), await startReceiver()];
  onTestFinished(receiver.close);
  const secretFile = opened.workspace.write('secret', WEBHOOK_SECRET);
  const settings = { scheme: 'standard', header: null, secretFile, oauth: null, timeoutSeconds: 60 };
  addWebhook(opened.library, { url: receiver.url, ...settings });
  return { ...opened, receiver };
}

function erase(library, items) {
  removeItems(
    library,
    items.map(({ id }) => id),
  );
  return eraseTrash(library);
}

test.each(['0', '1'])('no word stays in any file, while another has the library open (shared: %s)', async (shared) => {
  const workspace = new Workspace();
  const run = async (...args) => {
    const result = await workspace.run([...args, '--json'], { env: { INTRAY_SHARED_LIBRARY: shared } });
    expect(result.status, result.stdout + result.stderr).toBe(0);
    return result.lines;
  };
  const [kept] = await run('add', workspace.write('kept.txt', 'Quarterly figures'));
  const { library } = openLibrary(workspace);
  // The second gets a counter.
  const added = await run(
    'add',
    ...[1, 2].map((number) => workspace.write(`${number}/${SECRET}.eml`, secretMail(number))),
  );
  const ids = added.map(({ id }) => id);
  await run('tag', ...ids, '--add', `tag${SECRET}`);
  for (const note of ['earlier', 'later']) await run('note', ids[0], `${note}${SECRET}`);
  await run('rename', ids[1], `renamed${SECRET}`);
  const privateFile = (name) => join(workspace.library, '.intray', name);
  for (const suffix of ['', '-wal']) writeFileSync(privateFile(`catalogue-damaged-2026.sqlite${suffix}`), SECRET);
  await run('remove', ...ids);
  expect(traces(workspace)).toContain(shared === '1' ? CATALOGUE_FILE : `${CATALOGUE_FILE}-wal`);

  expect(await run('empty-trash')).toEqual([{ deleted: 4 }]);
  expect(traces(workspace)).toEqual([]);
  expect([...library.items.newestFirst()]).toMatchObject([{ id: kept.id }]);
  expect([await run('list', 'quart'), await run('verify'), workspace.leftovers()]).toMatchObject([
    [{ id: kept.id }],
    [],
    [],
  ]);
});

test('the search index keeps no erased word or prefix, whatever merges were under way', () => {
  fc.assert(
    fc.property(fc.integer({ min: 5, max: 40 }), fc.nat(4), fc.nat(12), (count, doomed, pagesMerged) => {
      const { library, workspace } = openLibrary();
      const words = (seed) => Array.from({ length: 300 }, (_, index) => `w${seed}x${index}`).join(' ');
      // The first sorts before the other words, so that a merge has copied it early.
      const items = Array.from({ length: count }, (_, index) => {
        const text = index === doomed ? `0${SECRET} ${words(index)} жщюзы` : words(index);
        return library.write(({ writer }) => writeEntry(library, writer, { name: `${index}.txt`, text }));
      });
      library.catalogue.database.exec(`INSERT INTO item_tokens (item_tokens, rank) VALUES ('merge', ${-pagesMerged})`);
      expect(filesMentioning(workspace.library, 'щю')).not.toEqual([]);
      erase(library, [items[doomed]]);
      expect([traces(workspace), filesMentioning(workspace.library, 'щю')]).toEqual([[], []]);
      expect(library.catalogue.isSound()).toBe(true);
    }),
    { numRuns: 6 },
  );
});

test('the webhook log forgets its name, and an event that was waiting is never sent', async () => {
  const { library, workspace, store, receiver } = await subscribed();
  const [delivered] = await store(`${SECRET}.eml`, secretMail(1));
  await store('kept.txt', 'kept');
  await deliverEvents(library);
  const [waiting] = await store(`${SECRET} too.eml`, secretMail(2));
  erase(library, [delivered, waiting]);

  await deliverEvents(library, { now: true });
  expect([receiver.requests.length, traces(workspace)]).toEqual([2, []]);
  expect(webhookLog(library.catalogue, 9).map(({ name }) => name)).toEqual(['kept.txt', '(erased)']);
});

test('an erased attachment leaves its message’s event, and the message is named as still holding it', async () => {
  const { library, workspace, store, receiver } = await subscribed();
  const attachments = [`${SECRET}.txt`, 'kept.txt'].map((name) => ({ name, bytes: name }));
  const [message, doomed, kept] = await store('a.eml', buildEml({ attachments }));
  expect(erase(library, [doomed])).toEqual({
    deleted: 1,
    stillIn: [{ id: message.id, kind: 'message', path: message.path, otherItems: 1 }],
  });
  expect(traces(workspace)).toEqual([message.path]);
  await deliverEvents(library);
  expect(JSON.parse(receiver.requests[0].body).data).toEqual({
    item: message,
    attachments: [kept],
    attachmentCount: 1,
  });
});

test('a mailbox that holds a copy is named, but not mail that only shares an attachment', async () => {
  const { library, store } = openLibrary();
  const attachments = [{ name: 'terms.txt', bytes: 'Terms' }];
  const [first, second] = ['First', 'Second'].map((subject) => buildEml({ subject, attachments }));
  const [[doomed], , [mailbox]] = [
    await store('first.eml', first),
    await store('second.eml', second),
    await store('old.mbox', buildMbox([first])),
  ];
  expect(erase(library, [doomed]).stillIn).toMatchObject([{ id: mailbox.id, otherItems: 2 }]);
});

test('the command line names the mailbox, and its offer erases the rest', async () => {
  const workspace = new Workspace();
  await workspace.json('add', workspace.write('old.mbox', buildMbox([secretMail(), buildEml()])));
  const [mailbox, message] = await workspace.items();
  await workspace.json('remove', message.id);
  const { stdout } = await workspace.run(['empty-trash']);
  expect(stdout).toContain(`${mailbox.path} (with 1 other item)`);
  expect(traces(workspace)).toEqual([mailbox.path]);

  for (const [, command] of stdout.matchAll(/^ +intray (.*)$/gm)) await workspace.run(command.split(' '));
  expect(traces(workspace)).toEqual([]);
});

test('a watched file, an origin and abandoned staging lose the name; the file still counts as taken', async () => {
  const { library, workspace, store } = openLibrary();
  const [[doomed], [kept]] = [await store(`${SECRET}.txt`, 'a'), await store('kept.txt', 'b')];
  const [taken, file] = [new TakenFiles(library.catalogue, '/scans'), { path: doomed.name, size: 1, modified: 5 }];
  library.write(() => {
    taken.add([{ ...file, sha256: doomed.sha256 }]);
    noteOrigin(library.catalogue, kept.id, { parentId: doomed.id, parentPath: doomed.path, path: kept.path });
  });
  workspace.write('library/.intray/staging/killed/1', SECRET);
  erase(library, [doomed]);
  expect(traces(workspace)).toEqual([]);
  expect([taken.has(file), taken.hasContent({ ...file, modified: 6 }, doomed.sha256)]).toEqual([true, true]);

  library.write(() => taken.add([{ ...file, size: 2, sha256: kept.sha256 }]));
  expect(taken.has(file)).toBe(false);
});

test('a file that cannot be deleted is reported, and the next try completes the erasure', async () => {
  const { library, workspace, store } = openLibrary();
  const [message] = await store('a.eml', secretMail());
  removeItems(library, [message.id]);
  const obstacle = library.absolute(trashPathOf(message));
  rmSync(obstacle);
  mkdirSync(obstacle);
  expect(() => eraseTrash(library)).toThrow(/deleted, but not yet erased/);

  rmSync(obstacle, { recursive: true });
  resumeErasure(library);
  expect(traces(workspace)).toEqual([]);
});

test('a reader of the old pages keeps an erasure unfinished, and not for longer than it reads', async () => {
  const { library, workspace, store } = openLibrary();
  removeItems(library, [(await store('a.eml', secretMail()))[0].id]);
  const reader = openSqlite(library.absolute(CATALOGUE_FILE), {}).exec('BEGIN; SELECT count(*) FROM items');
  onTestFinished(() => void reader.close());
  expect(() => library.catalogue.withoutWaiting(() => eraseTrash(library))).toThrow(/not yet erased.*another program/);
  expect(resumeErasure(library)).toBe(false);

  reader.exec('COMMIT');
  expect([resumeErasure(library), traces(workspace)]).toEqual([true, []]);
});

test('an erasure is not done until the recovery copy could be written', async () => {
  const { library, workspace, store } = openLibrary();
  removeItems(library, [(await store('a.eml', secretMail()))[0].id]);
  const obstacle = library.absolute(`${RECOVERY_FILE}-journal`);
  rmSync(obstacle);
  mkdirSync(obstacle);
  expect(() => eraseTrash(library)).toThrow(/not yet erased/);
  expect(traces(workspace)).toEqual([RECOVERY_FILE]);

  rmSync(obstacle, { recursive: true });
  expect([resumeErasure(library), traces(workspace)]).toEqual([true, []]);
});

test('several processes may erase and store at once', async () => {
  const workspace = new Workspace();
  const [{ id }] = (await workspace.json('add', workspace.write('a.eml', secretMail()))).lines;
  await workspace.json('remove', id);
  const commands = [
    ['empty-trash'],
    ['add', workspace.write('b.txt', 'b')],
    ['empty-trash'],
    ['list'],
    ['empty-trash'],
  ];
  const results = await Promise.all(commands.map((command) => workspace.json(...command)));
  expect(results.map(({ status, stderr }) => [status, stderr])).toEqual(commands.map(() => [0, '']));
  expect([traces(workspace), workspace.visibleFiles().length]).toEqual([[], 1]);
});

test('progress is reported for the items, and then for the catalogue', async () => {
  const { library, store } = openLibrary();
  removeItems(library, [(await store('a.eml', secretMail()))[0].id]);
  const reports = [];
  eraseTrash(library, (progress) => reports.push(progress));
  expect(reports.slice(0, 2)).toMatchObject([0, 2].map((done) => ({ unit: 'files', done, total: 2 })));
  expect(reports.at(-1)).toMatchObject({ unit: 'steps', done: reports.at(-1).total });
});

test.for(RELEASES)('a library that release $name emptied is cleaned when it is first opened', async (release) => {
  const workspace = release.unpack();
  // What its empty-trash did, after a word that nothing else has was put in each place.
  const database = openSqlite(join(workspace.library, CATALOGUE_FILE), {});
  const [{ id, number }] = database.prepare('SELECT * FROM items WHERE trashed_with = id').all();
  const event = { data: { item: { id, subject: SECRET }, attachments: [], attachmentCount: 0 } };
  database.exec(`
    UPDATE passages SET text = '${SECRET} ' || text WHERE id = ${number * 4096};
    INSERT OR REPLACE INTO item_tokens (rowid, tokens) VALUES (${number}, '${SECRET}');
    INSERT INTO name_counters VALUES ('${SECRET}', 2);
    INSERT INTO outbox SELECT NULL, 'e', id, '${SECRET}', 'pending', 0, 0, '${JSON.stringify(event)}' FROM webhooks;
    DELETE FROM items WHERE trashed_with IS NOT NULL`);
  database.close();
  rmSync(join(workspace.library, '.intray/trash'), { recursive: true });
  expect(traces(workspace)).toEqual([CATALOGUE_FILE]);

  expect(await workspace.items()).toHaveLength(release.expected.items.length);
  expect([traces(workspace), (await workspace.json('verify')).lines]).toEqual([[], []]);
});

test('emptying an empty trash leaves a damaged catalogue for a rebuild to use', () => {
  const { library, workspace } = openLibrary();
  const setAside = workspace.write('library/.intray/catalogue-damaged-2026.sqlite', 'rows');
  expect([eraseTrash(library), existsSync(setAside)]).toEqual([{ deleted: 0 }, true]);
});

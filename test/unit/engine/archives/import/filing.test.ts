import { readFileSync, renameSync, statSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { moveItems } from '../../../../../electron/engine/storage/edits/move.ts';
import { filingFolders } from '../../../../../electron/engine/storage/folder-tree.ts';
import { desk, editManifest, mailbox, offerMail } from '../../../../support/archives.ts';
import { addEntry } from '../../../../support/catalogue-entries.ts';
import { buildEml } from '../../../../support/eml-fixture.ts';
import { openEngine } from '../../../../support/open-engine.ts';
import { RELEASES } from '../../../../support/released.ts';

/** A desk that also runs operations, on items given by name. */
function office() {
  const base = desk();
  const engine = openEngine(base.workspace);
  return {
    ...base,
    run: (operation, argument) => engine.run(operation, argument),
    edit: (operation, name, argument) => engine.run(operation, { ids: [base.named(name).id], ...argument }),
    /** All that filing decides. */
    state: () => ({
      folders: filingFolders(base.library),
      items: base
        .items()
        .map((item) => ({ ...item, ...base.library.catalogue.folders.placeOf(item.id) }))
        .sort((first, second) => first.id.localeCompare(second.id)),
    }),
  };
}

async function filledOffice() {
  const source = office();
  await source.add([
    ['offer.eml', offerMail()],
    ['a.txt', 'a'],
    ['b.txt', 'b'],
    ['box.mbox', mailbox(2)],
  ]);
  return source;
}

/** A time that lies after all that was done so far. */
async function now() {
  await setTimeout(2);
  return new Date().toISOString();
}

const namesIn = (folder) =>
  JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8')).items.map(({ name }) => name);

test('folders, names, tags, notes and dates come back, from any depth and from the root', async () => {
  const [source, target] = [await filledOffice(), office()];
  const { workspace, library } = source;
  utimesSync(workspace.write('Scans/2019/old.txt', 'old'), 1e9, 1e9);
  await source.run('add', { sources: [workspace.path('Scans')], keepFolders: true });
  await source.run('create-folder', 'Clients/Empty/Deeper');
  await source.edit('move', 'offer.eml', { to: `${'Long name '.repeat(5)}x/~a/${'Long name '.repeat(6)}x` });
  await source.edit('move', 'a.txt', { to: '.drafts' });
  await source.edit('rename', 'prices.txt', { name: 'Prices 2026' });
  await source.edit('tag', 'offer.eml', { add: ['Größe', 'open'] });
  await source.edit('note', 'logo.png', { text: 'The old emblem.\nDo not use.' });
  library.write((write) => moveItems(library, write, [source.named('box.mbox').id], 'Post', 'rule'));
  // As found where staff put them: in the root, under the name of an archive's own file, and with no folder of their own.
  for (const path of ['root.txt', 'Client data/manifest.json'])
    addEntry(library, { name: path, path, bytes: Buffer.from(path) });
  for (const name of ['one', 'two']) {
    const [{ id, path }] = await source.store(`${name}.eml`, buildEml({ subject: name }));
    library.write(({ writer, move }) => {
      move(path, `Clients/Acme/Mail/${name}.eml`);
      writer.setPath(id, `Clients/Acme/Mail/${name}.eml`, false);
    });
  }

  await target.import(await source.export('zip'));
  expect(target.state()).toEqual(source.state());
  expect(target.state().folders).toContain('Clients/Empty/Deeper');
  expect(target.named('old.txt')).toMatchObject({
    sourcePath: expect.stringContaining('2019/old.txt'),
    modifiedAt: '2001-09-09T01:46:40.000Z',
  });
  expect(statSync(target.library.absolute(target.named('old.txt').path)).mtimeMs).toBe(1e12);
  expect([target.find('emblem'), target.find('tag:größe prices')]).toEqual([
    ['logo.png'],
    source.find('tag:größe prices'),
  ]);
  await target.expectSound();
});

test.each([
  ['filed', 'Clients/Acme/Offers'],
  ['in the root', ''],
])('a part of a message that is %s keeps its name, tags and note when they are reunited', async (_, folder) => {
  const [source, target] = [await filledOffice(), office()];
  const own = dirname(source.named('offer.eml').path);
  source.library.write(({ writer, move }) => {
    move(own, join(folder, 'Offer'));
    writer.replaceFolder(own, join(folder, 'Offer'));
  });
  await source.edit('tag', 'prices.txt', { add: ['theirs'] });
  const ids = ['forwarded.eml', 'offer.txt'].map((name) => source.named(name).id);
  await target.import(await source.export('zip', { ids }));
  expect(target.named('offer.txt').path).toBe(join(folder, 'offer.txt'));

  await source.edit('rename', 'prices.txt', { name: 'Newer' });
  const whole = await source.export('zip');
  for (const each of [target, source]) {
    await each.edit('note', 'forwarded.eml', { text: 'Ours' });
    await each.edit('rename', 'offer.txt', { name: 'Our name' });
  }
  await target.import(whole);
  expect(target.state()).toEqual(source.state());
  await target.expectSound();
});

test('--since takes what was added or changed, each with its parts', async () => {
  const source = await filledOffice();
  const since = await now();
  await source.export('zip');
  await source.run('read-text', undefined);
  expect(namesIn(await source.export('folder', { since }))).toEqual([]);

  await source.edit('tag', 'forwarded.eml', { add: ['seen'] });
  await source.edit('move', 'a.txt', { to: 'Letters' });
  await source.run('remove', [source.named('b.txt').id]);
  await source.store('new.txt', 'new');
  const { status } = await source.workspace.run(['export', 'changes', '--format', 'folder', '--since', since]);
  expect([status, namesIn(source.workspace.path('changes'))]).toEqual([
    0,
    ['forwarded.eml', 'prices.txt', 'a.txt', 'new.txt'],
  ]);
  expect(namesIn(await source.export('folder', { since, query: 'prices' }))).toEqual(['forwarded.eml', 'prices.txt']);
  expect((await source.workspace.run(['export', 'no', '--format', 'zip', '--since', 'last week'])).status).toBe(2);
});

test.for(RELEASES)(
  'release $name: --since goes by when its items were added, and the index has their recipients',
  async ({ unpack, expected }) => {
    const workspace = unpack();
    const since = expected.items
      .map(({ addedAt }) => addedAt)
      .sort()
      .at(-1);
    await workspace.run(['export', 'latest', '--format', 'folder', '--since', since]);
    const latest = expected.items.filter(({ addedAt }) => addedAt === since).map(({ name }) => name);
    expect(namesIn(workspace.path('latest')).sort()).toEqual(latest.sort());

    await workspace.run(['export', 'all', '--format', 'folder']);
    const { id } = expected.items.find(({ name }) => name === 'Minutes.eml');
    expect(readFileSync(workspace.path('all/index.csv'), 'utf8')).toMatch(
      new RegExp(`,${id},,[^,]+@[^,]+,[^,]*,<[^,]+>,\r\n`),
    );
  },
);

test('a chain gives the newer filing, and its older archives do not undo that', async () => {
  const [source, target] = [await filledOffice(), office()];
  await source.edit('move', 'offer.eml', { to: 'Clients/Acme' });
  await source.run('create-folder', 'Clients/Acme/Empty');
  await source.edit('tag', 'a.txt', { add: ['draft'] });
  await source.edit('note', 'a.txt', { text: 'To be signed' });
  const [full, since] = [await source.export('zip'), await now()];

  await source.run('rename-folder', { path: 'Clients/Acme', name: 'Acme Ltd' });
  await source.edit('rename', 'offer.eml', { name: 'Walnut offer' });
  await source.edit('rename', 'Note 1.eml', { name: 'Second' });
  await source.edit('tag', 'a.txt', { remove: ['draft'] });
  await source.edit('note', 'a.txt', { text: '' });
  for (const [item, name] of [
    ['a.txt', 'c'],
    ['b.txt', 'a'],
    ['a.txt', 'b'],
  ])
    await source.edit('rename', item, { name });
  const changes = await source.export('zip', { since });

  await target.import(full);
  expect(await target.import(changes)).toMatchObject({ stored: 0, failed: 0, refiled: 4 });
  const newest = source.state();
  expect(target.state()).toEqual(newest);
  for (const each of [target, source]) {
    expect(await each.import(full)).not.toHaveProperty('refiled');
    expect(each.state()).toEqual(newest);
    await each.expectSound();
  }
});

test('what was done here stays unless the archive did the same thing later, whatever its clock says', async () => {
  const [source, target] = [await filledOffice(), office()];
  await target.import(await source.export('zip'));
  await source.edit('tag', 'a.txt', { add: ['theirs'] });
  await now();
  await target.edit('tag', 'a.txt', { add: ['ours'] });
  await target.edit('note', 'a.txt', { text: 'Ours' });
  await target.edit('rename', 'offer.txt', { name: 'Ours' });
  for (const name of ['a.txt', 'offer.eml']) await source.edit('move', name, { to: 'Theirs' });
  const archive = await source.export('folder');
  editManifest(archive, ({ items }) =>
    Object.assign(items.find(({ name }) => name === 'a.txt').editedAt, { path: '2999-01-01T00:00Z' }),
  );
  await target.import(archive);
  expect(target.named('a.txt')).toMatchObject({ path: 'Theirs/a.txt', tags: ['ours'], note: 'Ours' });
  expect(target.named('offer.txt').path).toMatch(/^Theirs\/.*\/Ours\.txt$/);

  await target.edit('move', 'a.txt', { to: 'Ours' });
  await target.import(archive);
  expect(target.named('a.txt').path).toBe('Ours/a.txt');
});

test('any chain of edits, imported in order or not, ends as its library did', async () => {
  const [source, inOrder, backwards] = [await filledOffice(), office(), office()];
  const top = fc.constantFrom('offer.eml', 'a.txt', 'b.txt', 'box.mbox');
  const any = fc.oneof(top, fc.constantFrom('forwarded.eml', 'prices.txt', 'offer.txt', 'Note 0.eml'));
  const word = fc.constantFrom('a', 'b', 'A', 'offer');
  const edit = fc.oneof(
    fc.tuple(fc.constant('move'), top, fc.record({ to: fc.constantFrom(null, 'X', 'X/Y', 'Z') })),
    fc.tuple(fc.constant('rename'), any, fc.record({ name: word })),
    fc.tuple(fc.constant('tag'), any, fc.record({ add: fc.subarray(['p', 'q']), remove: fc.subarray(['p', 'q']) })),
  );
  const chain = [await source.export('zip')];
  await inOrder.import(chain[0]);
  for (const edits of fc.sample(fc.array(edit, { minLength: 4, maxLength: 8 }), 8)) {
    const since = await now();
    for (const step of edits) await source.edit(...step);
    chain.push(await source.export('zip', { since }));
    await inOrder.import(chain.at(-1));
    expect(inOrder.state(), JSON.stringify(edits)).toEqual(source.state());
  }
  await inOrder.expectSound();

  for (const archive of chain.toReversed()) await backwards.import(archive);
  const labelsOf = ({ state }) =>
    state().items.map(({ id, parentId, tags, renamedTo, home }) => [id, parentId, tags, renamedTo, parentId ?? home]);
  expect(labelsOf(backwards)).toEqual(labelsOf(source));
  await backwards.expectSound();
});

test('what staff did in Explorer comes through a chain, and through a whole export', async () => {
  const [source, chained, fresh] = [await filledOffice(), office(), office()];
  await source.store('late.eml', buildEml({ subject: 'Late', attachments: [{ name: 'late.txt', bytes: 'late' }] }));
  await source.store('loose.eml', buildEml({ subject: 'Loose', attachments: [{ name: 'left.txt', bytes: 'left' }] }));
  await source.edit('move', 'offer.eml', { to: 'Clients/Acme' });
  await chained.import(await source.export('zip'));
  const since = await now();

  const { library, named } = source;
  const drag = (from, to) => renameSync(library.absolute(from), library.absolute(to));
  drag(named('offer.txt').path, 'Clients/dragged out.txt');
  drag('Clients/Acme', 'Clients/Acme Ltd');
  drag(named('a.txt').path, `${dirname(named('late.eml').path)}/a.txt`);
  drag(named('b.txt').path, 'b.txt');
  drag(named('loose.eml').path, 'Clients/loose.eml');
  drag(dirname(named('box.mbox').path), 'Old post');
  expect((await source.workspace.run(['rescan'])).status).toBe(0);

  await chained.import(await source.export('zip', { since }));
  await fresh.import(await source.export('zip'));
  for (const each of [chained, fresh]) {
    expect(each.state()).toEqual(source.state());
    await each.expectSound();
  }
});

test('rules stay out of an archive, and those of the library leave what it imports alone', async () => {
  const [source, target] = [await filledOffice(), office()];
  const addRule = ({ workspace }, name) => workspace.run(['rule', 'add', name, '--query', 'type:txt', '--tag', name]);
  expect([(await addRule(source, 'theirs')).status, (await addRule(target, 'ours')).status]).toEqual([0, 0]);
  expect((await target.workspace.run(['import', await source.export('zip')])).status).toBe(0);
  expect((await target.workspace.json('rule', 'list')).lines).toMatchObject([{ name: 'ours' }]);
  expect(target.state()).toEqual(source.state());
});

test('a message and the one attached to it are renamed in one write, here and by an import', async () => {
  const [source, target] = [await filledOffice(), office()];
  await target.import(await source.export('zip'));
  const ids = ['offer.eml', 'forwarded.eml', 'prices.txt'].map((name) => source.named(name).id);
  await source.run('rename', { ids, name: 'Both' });
  await target.import(await source.export('zip'));
  expect(target.named('prices.txt').path).toBe('2026/03/2026-03-02 Both/Both/Both.txt');
  for (const each of [source, target]) await each.expectSound();
});

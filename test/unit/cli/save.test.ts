import { chmodSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ivFirstBlob, KEY } from '../../support/blob-fixture.ts';
import { buildEml, buildMbox } from '../../support/eml-fixture.ts';
import { EVERYTHING, openEngine } from '../../support/open-engine.ts';
import { billMail } from '../../support/supplier-mail.ts';

async function withBills() {
  const engine = openEngine();
  for (const number of [1, 2]) await engine.add(`${number}.eml`, billMail(number));
  await engine.run('read-text');
  const out = engine.workspace.path('out');
  const save = (request = {}) => engine.run('save', { folder: out, ...request });
  return { ...engine, out, save, saved: () => readdirSync(out).sort() };
}

test("it saves matching messages' attachments under a pattern, less logos and identical files", async () => {
  const { workspace, out, saved } = await withBills();
  const args = ['save', 'out', '--query', 'order', '--name', '{date} {sender} {name}'];
  const { status, lines } = await workspace.json(...args);
  const names = ['2026-03-02 Supplier 1 bill.csv', '2026-03-02 Supplier 1 terms.txt', '2026-03-03 Supplier 2 bill.csv'];
  expect([status, saved()]).toEqual([0, names]);
  expect(lines.map(({ outcome, path }) => [outcome, path])).toEqual([
    ...names.map((name) => ['saved', join(out, name)]),
    ['duplicate', join(out, names[1])],
  ]);
  expect(readFileSync(join(out, names[2]), 'utf8')).toBe('Invoice,2');
  expect(statSync(join(out, names[2])).mode & 0o200).toBeTruthy();

  expect((await workspace.run(args)).stdout).toContain(`Saved 0 files in ${out}; skipped 4 that were there already.`);
  expect(saved()).toEqual(names);
});

test('nothing is overwritten, and a file that is there under another name is skipped', async () => {
  const { workspace, out, save, saved } = await withBills();
  workspace.write('out/BILL.csv', 'Invoice,9');
  workspace.write('out/renamed by hand.csv', 'Invoice,2');
  expect(await save({ query: 'invoice' })).toMatchObject({ saved: 1, duplicates: 1 });
  expect(saved()).toEqual(['BILL.csv', 'bill (2).csv', 'renamed by hand.csv']);
  expect(readFileSync(join(out, 'BILL.csv'), 'utf8')).toBe('Invoice,9');
});

test('two saves at once write each file once', async () => {
  const { save, saved } = await withBills();
  await save({ query: 'nothing' });
  await Promise.all([save(), save()]);
  expect(saved().map((name) => name.replace(/ \(\d\)/, ''))).toEqual(['bill.csv', 'bill.csv', 'terms.txt']);
});

test('types narrow it, and a signature image comes only when it is named', async () => {
  const { workspace, saved, idOf } = await withBills();
  await workspace.json('save', 'out', '--type', 'text', '--type', 'image');
  expect(saved()).toEqual(['terms.txt']);
  await workspace.json('save', 'out', '--id', await idOf('logo.png'));
  expect(saved()).toEqual(['logo.png', 'terms.txt']);
});

test('it reaches into forwarded mail and unlocked blobs, but into a mailbox only as far as the search matches', async () => {
  const { workspace, add, run } = openEngine();
  const note = (name) => ({ name: `${name}.txt`, bytes: name });
  const inner = buildEml({ subject: 'Inner', from: 'Other <o@example.org>', attachments: [note('deep')] });
  const signature = { name: 'image001.png', bytes: 'left by a reply in plain text' };
  await add(
    'a.eml',
    buildEml({ attachments: [{ name: 'inner.eml', mediaType: 'message/rfc822', bytes: inner }, signature] }),
  );
  const years = [2014, 2026].map((year) =>
    buildEml({ subject: `${year}`, date: `${year}-05-01`, attachments: [note(`${year}`)] }),
  );
  await add('old.mbox', buildMbox(years));
  const sealed = workspace.write(
    'sealed.eml.enc',
    ivFirstBlob(buildEml({ subject: 'Sealed', attachments: [note('sealed')] })),
  );
  await workspace.json('add', sealed, '--key-file', workspace.write('key', KEY));

  await run('save', { folder: workspace.path('out'), query: 'after:2020', name: '{sender} {name}' });
  const names = ['Accounts 2026.txt', 'Accounts sealed.txt', 'Other deep.txt', 'Other inner.eml'];
  expect(readdirSync(workspace.path('out')).sort()).toEqual(names);
});

test('a stored file that was changed fails alone, and leaves no part of itself', async () => {
  const { workspace, inLibrary, pathOf, idOf, saved } = await withBills();
  const damaged = inLibrary(await pathOf(await idOf('bill.csv')));
  chmodSync(damaged, 0o644);
  writeFileSync(damaged, 'Invoice,X');
  const { status, lines } = await workspace.json('save', 'out', '--query', 'invoice', '--name', '{sender}');
  expect([status, lines[0].error.code, saved()]).toEqual([1, 'damaged', ['Supplier 2.csv']]);
});

test('a bad pattern, folder or id is refused, and nothing is made', async () => {
  const { workspace, save, out, run, idOf } = await withBills();
  const trashed = await idOf('1.eml');
  await run('remove', [trashed]);
  for (const [request, words] of [
    [{ name: '{nmae}' }, '{nmae}'],
    [{ ids: [trashed] }, 'in the trash'],
    [{ ids: [crypto.randomUUID()] }, 'No item has the id'],
    [{ folder: join(out, 'a/b') }, 'There is no folder'],
    [{ folder: join(workspace.library, 'copies') }, 'inside the library'],
    [{ folder: workspace.path('in/1.eml') }, 'is a file'],
  ]) {
    await expect(save(request)).rejects.toThrow(words);
  }
  expect((await workspace.run(['save', 'out', '--query', ' '])).status).toBe(2);
  expect([existsSync(out), existsSync(join(workspace.library, 'copies'))]).toEqual([false, false]);
});

test("the preview has the names that are then saved, and the list as a rule's search", async () => {
  const { run, save, saved } = await withBills();
  const search = { ...EVERYTHING, text: 'order', view: 'messages', after: '2026-01-01' };
  const preview = await run('preview-save', { source: { search }, types: ['spreadsheet'] });
  expect(preview).toMatchObject({ total: 2, signatureImages: 2, duplicates: 0, counts: { spreadsheet: 2, text: 1 } });
  expect(preview.query).toBe('type:message after:2026-01-01 order');
  const names = await run('preview-names', { ids: preview.ids, name: '{year} {name}' });
  await save({ search, types: ['spreadsheet'], name: '{year} {name}' });
  expect([names.map(({ to }) => to).sort(), saved().length]).toEqual([saved(), 2]);
});

test('the preview counts the same bytes under two types as a save does', async () => {
  const { add, run, workspace } = openEngine();
  const attachments = ['a.csv', 'b.txt', 'c.txt'].map((name) => ({ name, bytes: 'chairs,40' }));
  await add('1.eml', buildEml({ subject: 'Lists', attachments }));
  for (const [types, duplicates] of [
    [[], 2],
    [['text'], 1],
    [['spreadsheet'], 0],
  ]) {
    const preview = await run('preview-save', { source: { search: EVERYTHING }, types });
    expect(preview).toMatchObject({ total: 1, duplicates, counts: { spreadsheet: 1, text: 1 } });
    const folder = workspace.path(`out ${duplicates}`);
    expect(await run('save', { folder, search: EVERYTHING, types })).toMatchObject({ saved: 1, duplicates });
  }
});

test('the preview can be cancelled, since a large library takes seconds', async () => {
  const { run } = await withBills();
  const controller = new AbortController();
  const preview = run('preview-save', { source: { search: EVERYTHING }, types: [] }, { signal: controller.signal });
  controller.abort();
  await expect(preview).rejects.toMatchObject({ name: 'AbortError' });
});

test('a search for words waits for the text that is still unread', async () => {
  const { add, run, workspace } = openEngine();
  await add('1.eml', billMail(1));
  expect(await run('save', { folder: workspace.path('out'), query: 'invoice' })).toMatchObject({ saved: 1 });
});

test('empty files are told apart by their names, also where one has needed a counter', async () => {
  const { add, run, workspace } = openEngine();
  for (const name of ['a.txt', 'b.txt']) await add(name, '');
  workspace.write('out/b.txt', 'Not empty');
  const folder = workspace.path('out');
  expect(await run('save', { folder })).toMatchObject({ saved: 2, duplicates: 0 });
  expect(await run('save', { folder })).toMatchObject({ saved: 0, duplicates: 2 });
  expect(readdirSync(folder).sort()).toEqual(['a.txt', 'b (2).txt', 'b.txt']);
});

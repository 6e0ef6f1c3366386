import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { buildEml, buildMbox } from '../../../support/eml-fixture.ts';
import { openEngine } from '../../../support/open-engine.ts';
import { billMail } from '../../../support/supplier-mail.ts';

const NO_ACTIONS = { to: null, namePattern: null, tags: [], copyTo: null, attachments: null };
const NOTHING = { tag: 0, rename: 0, move: 0, copy: 0, failed: 0 };

function withRules() {
  const engine = openEngine();
  const out = engine.workspace.path('out');
  const troubles = [];
  const onReport = (report) => report.type === 'notice' && troubles.push(report.text);
  return {
    ...engine,
    out,
    troubles,
    onReport,
    copies: () => readdirSync(out).sort(),
    rule: (name, query, actions) => engine.run('add-rule', { ...NO_ACTIONS, name, query, ...actions }),
    async settle() {
      await engine.run('read-text');
      return engine.run('run-rules', undefined, { onReport });
    },
  };
}

test('rules wait for the text, and then tag, rename and move in one step', async () => {
  const { rule, add, run, settle, items, expectSound } = withRules();
  await rule('Bills', 'invoice', { to: 'Suppliers/{domain}', namePattern: '{date} {name}', tags: ['Due'] });
  await rule('Mail', 'order type:message', { namePattern: '{sender}' });
  await add('1.eml', billMail(1));
  expect(await run('run-rules')).toEqual(NOTHING);

  expect(await settle()).toEqual({ ...NOTHING, tag: 1, rename: 2, move: 1 });
  const folder = 'Suppliers/s1.example.com/2026-03-02 Supplier 1';
  expect((await items()).filter(({ inline }) => !inline).map(({ path, tags }) => [path, tags])).toEqual([
    [`${folder}/Supplier 1.eml`, []],
    [`${folder}/2026-03-02 bill.csv`, ['Due']],
    [`${folder}/terms.txt`, []],
  ]);
  await expectSound();
  expect(await settle()).toEqual(NOTHING);
  expect(await run('apply-rules', {})).toEqual(NOTHING);
});

test("the first rule wins a move, and none wins against a person's folder or name", async () => {
  const { rule, add, run, settle, pathOf } = withRules();
  await rule('First', 'invoice', { to: 'First' });
  await rule('Second', 'order type:message', { to: 'Second', namePattern: 'By rule' });
  const [free, dropped, moved] = [
    await add('1.eml', billMail(1)),
    await add('2.eml', billMail(2), { to: 'Mine' }),
    await add('3.eml', billMail(3)),
  ];
  await run('move', { ids: [moved], to: 'Mine' });
  await run('rename', { ids: [moved], name: 'By hand' });
  await settle();
  await run('apply-rules', { rule: 'second' });
  expect(await Promise.all([free, dropped, moved].map(pathOf))).toEqual([
    'First/2026-03-02 By rule/By rule.eml',
    'Mine/2026-03-03 By rule/By rule.eml',
    'Mine/2026-03-04 By hand/By hand.eml',
  ]);

  await run('remove-rule', 'First');
  expect(await run('apply-rules', {})).toEqual({ ...NOTHING, move: 1 });
  expect(await pathOf(free)).toMatch(/^Second\//);
});

test('a rule copies each match, or only the attachments, and never a logo or the same file twice', async () => {
  const { rule, add, settle, out, copies, workspace } = withRules();
  await rule('All', 'from:billing@s1.example.com', { copyTo: workspace.path('all') });
  await rule('Files', 'order', { copyTo: out, namePattern: '{sender} {name}', attachments: [] });
  for (const number of [1, 2]) {
    await add(`${number}.eml`, billMail(number));
    await settle();
  }
  expect(readdirSync(workspace.path('all')).sort()).toEqual(['1.eml', 'bill.csv', 'terms.txt']);
  expect(copies()).toEqual(['Supplier 1 bill.csv', 'Supplier 1 terms.txt', 'Supplier 2 bill.csv']);

  // As an accounting system does with its inbox.
  for (const name of copies()) rmSync(`${out}/${name}`);
  await add('again.eml', billMail(1));
  await settle();
  expect(copies()).toEqual([]);
});

test("a mailbox's messages are tagged and copied from, but do not move it", async () => {
  const { rule, add, settle, out, copies, pathOf } = withRules();
  await rule('Recent', 'after:2026-01-01', { to: 'Recent', copyTo: out, attachments: ['spreadsheet'] });
  const mailbox = await add(
    'old.mbox',
    buildMbox([billMail(1), buildEml({ date: '2014-01-01', attachments: [{ name: 'old.csv', bytes: 'a' }] })]),
  );
  const before = await pathOf(mailbox);
  await settle();
  expect([copies(), await pathOf(mailbox)]).toEqual([['bill.csv'], before]);
});

test('a copy to a folder that is away is reported, and made when that is back', async () => {
  const { rule, add, run, settle, out, copies, troubles, pathOf } = withRules();
  await rule('Bills', 'invoice', { copyTo: out, to: 'Bills' });
  renameSync(out, `${out}-away`);
  const id = await add('1.eml', billMail(1));
  expect(await settle()).toMatchObject({ move: 1, copy: 0, failed: 1 });
  expect(troubles).toEqual([
    expect.stringContaining(`The rule Bills could not copy 1 file to ${out}, and will try again`),
  ]);
  expect(await run('rules')).toMatchObject([{ pendingCopies: 1, failedCopies: 1 }]);
  expect([existsSync(out), await pathOf(id)]).toEqual([false, expect.stringMatching(/^Bills\//)]);

  renameSync(`${out}-away`, out);
  expect(await settle()).toEqual({ ...NOTHING, copy: 1 });
  expect([copies(), (await run('rules'))[0].pendingCopies]).toEqual([['bill.csv'], 0]);
});

test('in the background it says so once, and tries again by itself', async () => {
  const { rule, add, run, out, copies, troubles, onReport } = withRules();
  await rule('Bills', 'invoice', { copyTo: out });
  rmSync(out, { recursive: true });
  const stop = new AbortController();
  const background = run('background', undefined, { signal: stop.signal, onReport });
  onTestFinished(() => stop.abort() ?? background);
  await add('1.eml', billMail(1));
  await vi.waitFor(() => expect(troubles).toHaveLength(1), 30_000);
  mkdirSync(out);
  await vi.waitFor(() => expect(copies()).toEqual(['bill.csv']), 30_000);
  expect(troubles).toHaveLength(1);
});

test('an input that cannot be filed holds up no other, and is tried again', async () => {
  const { rule, add, settle, troubles, pathOf, inLibrary, item } = withRules();
  await rule('By sender', 'order', { to: '{sender}', tags: ['Seen'] });
  writeFileSync(inLibrary('Supplier 1'), 'a file in the way');
  const [blocked, other] = [await add('1.eml', billMail(1)), await add('2.eml', billMail(2))];
  expect(await settle()).toMatchObject({ move: 1, failed: 1 });
  expect(troubles).toEqual([expect.stringMatching(/could not run on 1.eml.*Supplier 1 is a file/)]);
  expect([(await item(blocked)).tags, await pathOf(other)]).toEqual([[], expect.stringMatching(/^Supplier 2\//)]);

  rmSync(inLibrary('Supplier 1'));
  expect(await settle()).toEqual({ ...NOTHING, tag: 1, move: 1 });
});

test('what waits is not copied from the trash, and goes when its item is erased', async () => {
  const { rule, add, run, settle, out, copies } = withRules();
  await rule('Bills', 'invoice', { copyTo: out, namePattern: '{sender}' });
  rmSync(out, { recursive: true });
  const ids = [await add('1.eml', billMail(1)), await add('2.eml', billMail(2))];
  await settle();
  ids.push(await add('3.eml', billMail(3)));
  await run('remove', ids);
  mkdirSync(out);
  expect(await settle()).toEqual(NOTHING);

  await run('restore', [ids[1]]);
  await run('empty-trash');
  await settle();
  expect(copies()).toEqual(['Supplier 2.csv']);
});

test('rules stay out of archives, and leave what is imported alone', async () => {
  const [source, target] = [withRules(), withRules()];
  await source.rule('Theirs', 'nothing', { tags: ['x'] });
  await source.add('1.eml', billMail(1));
  const destination = source.workspace.path('archive');
  await source.run('export', { destination, format: 'folder' });
  await target.rule('Ours', 'order', { to: 'Orders' });
  await target.run('import', { source: destination });
  expect([await target.settle(), (await target.run('rules')).map(({ name }) => name)]).toEqual([NOTHING, ['Ours']]);
});

test('a bad rule is refused, and changes nothing', async () => {
  const { rule, add, run, out, workspace, pathOf } = withRules();
  await rule('Taken', 'a', { tags: ['a'] });
  const ownFolder = (await pathOf(await add('1.eml', billMail(1)))).replace(/\/[^/]*$/, '');
  for (const [name, query, actions, words] of [
    ['TAKEN', 'a', { copyTo: out }, 'already a rule named Taken'],
    [' ', 'a', { tags: ['a'] }, 'cannot be empty'],
    ['New', '', { tags: ['a'] }, 'search is empty'],
    ['New', 'type:pdf from:', { tags: ['a'] }, 'from: has no value'],
    ['New', 'a', {}, 'would do nothing'],
    ['New', 'a', { tags: [''] }, 'cannot be empty'],
    ['New', 'a', { to: '../{year}', copyTo: out }, 'not a folder within'],
    ['New', 'a', { to: `${ownFolder}/{year}`, copyTo: out }, 'belongs to a message'],
    ['New', 'a', { namePattern: '{client}', copyTo: out }, '{client}'],
    ['New', 'a', { copyTo: `${out}/deeper` }, 'There is no folder'],
    ['New', 'a', { copyTo: workspace.library }, 'inside the library'],
    ['New', 'a', { attachments: ['pdf'], tags: ['a'] }, 'Give a folder'],
  ]) {
    await expect(rule(name, query, actions), words).rejects.toThrow(words);
  }
  expect([(await run('rules')).length, existsSync(out)]).toEqual([1, false]);
});

test('a rule follows its folder when that is renamed', async () => {
  const { rule, run } = withRules();
  await run('create-folder', 'Clients/Acme');
  await rule('Acme', 'acme', { to: 'clients/Acme/{year}' });
  await rule('Other', 'other', { to: 'Clients of old' });
  await run('rename-folder', { path: 'Clients', name: 'Customers' });
  expect((await run('rules')).map(({ to }) => to)).toEqual(['Customers/Acme/{year}', 'Clients of old']);
});

test('a rule that is edited keeps its place, and one that is moved up wins', async () => {
  const { rule, add, run, settle, items } = withRules();
  const first = await rule('First', 'invoice', { to: 'One' });
  const second = await rule('Second', 'nothing', { to: 'Two' });
  await expect(run('edit-rule', { ...second, name: 'FIRST' })).rejects.toThrow('already a rule named First');
  await run('edit-rule', { ...second, query: 'invoice' });
  await run('edit-rule', { ...first, name: 'Bills' });
  expect((await run('rules')).map(({ name }) => name)).toEqual(['Bills', 'Second']);

  for (const _ of ['moves', 'stays']) await run('move-rule', { rule: 'Second', direction: 'up' });
  await add('1.eml', billMail(1));
  await settle();
  expect((await items())[0].path).toMatch(/^Two\//);
});

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ivFirstBlob, KEY } from '../../support/blob-fixture.ts';
import { buildEml, buildMbox } from '../../support/eml-fixture.ts';
import { openEngine } from '../../support/open-engine.ts';
import { RELEASES } from '../../support/released.ts';
import { Workspace } from '../../support/workspace.ts';

const mail = (subject, date) => buildEml({ subject, date, attachments: [{ name: `${subject}.txt`, bytes: subject }] });

/** Two mailboxes of mostly old mail, one of them encrypted, which are both dated by when they were added. */
async function withMailboxes() {
  const workspace = new Workspace();
  workspace.write('in/old.mbox', buildMbox([mail('Old', '2014-05-01'), mail('New', '2020-02-01')]));
  workspace.write('in/sealed.mbox.enc', ivFirstBlob(buildMbox([mail('Sealed', '2014-06-01')])));
  await workspace.json('add', 'in', '--key-file', workspace.write('key', KEY));
  return workspace;
}

const namesIn = (folder) =>
  JSON.parse(readFileSync(`${folder}/manifest.json`, 'utf8'))
    .items.map(({ name }) => name)
    .sort();

test('a search exports a mailbox only when it asks for one', async () => {
  const workspace = await withMailboxes();
  await workspace.json('export', 'recent', '--format', 'folder', '--query', 'after:2020-01-01');
  expect(namesIn(workspace.path('recent'))).toEqual(['New.eml', 'New.txt']);

  await workspace.json('export', 'asked', '--format', 'folder', '--query', 'old type:mailbox');
  expect(namesIn(workspace.path('asked'))).toEqual(['New.eml', 'New.txt', 'Old.eml', 'Old.txt', 'old.mbox']);
});

test('so does a list in the window', async () => {
  const workspace = await withMailboxes();
  const engine = openEngine(workspace);
  const search = { text: '', after: '2020-01-01', view: 'all', sort: 'name', descending: false, offset: 0, limit: 1e9 };
  await engine.run('export', { destination: workspace.path('list'), format: 'folder', search });
  expect(namesIn(workspace.path('list'))).toEqual(['New.eml', 'New.txt']);
});

test('a whole address matches only itself, for a message and its attachments', async () => {
  const { add, titles } = openEngine();
  const addresses = ['ann@example.com', 'mary.ann@example.com', 'ann@example.com.au', 'ann@example-com.org'];
  for (const [index, address] of [...addresses, 'ann.lee@example.com', 'ann-lee@example.com'].entries()) {
    const attachments = [{ name: `f${index}.txt`, bytes: address }];
    await add(
      `f${index}.eml`,
      buildEml({ subject: `f${index}`, from: `Sales <${address.toUpperCase()}>`, attachments }),
    );
    await add(`t${index}.eml`, buildEml({ subject: `t${index}`, to: ['a@example.org', `"Sales, EU" <${address}>`] }));
  }
  await add('both.eml', buildEml({ subject: 'both', from: 'ann@example.com', to: 'mary.ann@example.com' }));
  await add(
    'named.eml',
    buildEml({ subject: 'named', from: '"ann@example.com" <x@example.net>', to: '"ann@example.com" <y@example.net>' }),
  );
  const forwarded = { name: 'inner.eml', mediaType: 'message/rfc822', bytes: buildEml({ subject: 'inner' }) };
  await add(
    'cc.eml',
    buildEml({
      subject: 'cc',
      to: 'b@example.org\r\nCc: ann@example.com, c@example.org',
      attachments: [{ name: 'cc.txt', bytes: 'cc' }, forwarded],
    }),
  );

  for (const [text, found] of Object.entries({
    'from:ann@example.com': ['both', 'f0', 'f0.txt'],
    'from:"Sales <Ann@Example.com>"': ['both', 'f0', 'f0.txt'],
    'from:ann.lee@example.com': ['f4', 'f4.txt'],
    'to:ann@example.com': ['cc', 'cc.txt', 't0'],
    'to:ann-lee@example.com;': ['t5'],
    'to:mary.ann@example.com from:ann@example.com': ['both'],
    'to:nobody@example.com': [],
    // Less than a whole address is still words.
    'to:ann@example': ['both', 'cc', 'cc.txt', 'named', 't0', 't1', 't2', 't3'],
  })) {
    expect(await titles({ text }), text).toEqual(found);
  }
});

test.each(RELEASES)('so it does in a library that release $name stored', async ({ unpack }) => {
  const workspace = unpack();
  const { titles, items } = openEngine(workspace);
  const { from } = (await items()).find((item) => item.from);
  for (const [field, address] of [
    ['from', from],
    ['to', 'office@example.org'],
  ]) {
    const byWords = await titles({ text: `${field}:"${address.replace('@', ' ')}"` });
    expect(byWords.length).toBeGreaterThan(1);
    expect(await titles({ text: `${field}:${address}` })).toEqual(byWords);
    expect(await titles({ text: `${field}:${address.slice(0, -1)}` })).toEqual([]);
  }
});

test('remove --query takes what its dry run lists, and leaves the mailboxes', async () => {
  const workspace = await withMailboxes();
  const before = await workspace.items();
  const names = ({ lines }) =>
    lines.map(({ id, outcome }) => `${outcome} ${before.find((item) => item.id === id).name}`);
  const query = ['remove', '--query', 'after:2020-01-01'];
  expect(names(await workspace.json(...query, '--dry-run'))).toEqual(['matched New.eml', 'matched New.txt']);
  expect(await workspace.items()).toEqual(before);

  expect(names(await workspace.json(...query))).toEqual(['removed New.eml', 'removed New.txt']);
  expect(await workspace.items()).toEqual(before.filter(({ name }) => !name.startsWith('New')));
  expect((await workspace.json('list', '--trash')).lines).toMatchObject([{ name: 'New.eml' }]);
});

test('remove refuses a search that an unset variable has widened', async () => {
  const workspace = await withMailboxes();
  const before = await workspace.items();
  for (const args of [
    [],
    ['--query', ''],
    ['--query', 'before:'],
    [before[0].id, '--dry-run'],
    [before[0].id, '--query', 'a'],
  ]) {
    expect((await workspace.run(['remove', ...args])).status, args.join()).toBe(2);
  }
  expect(await workspace.items()).toEqual(before);
});

import { appendFileSync, cpSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { removeItems, restoreItems } from '../../../../electron/engine/storage/trash.ts';
import { buildEml, buildMbox } from '../../../support/eml-fixture.ts';
import { buildMsg } from '../../../support/msg-fixture.ts';
import { desk, mail, terms } from '../../../support/rescan-desk.ts';
import { sha256 } from '../../../support/workspace.ts';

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

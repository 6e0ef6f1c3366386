import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { tagItems } from '../../../../../electron/engine/storage/edits/labels.ts';
import { moveItems } from '../../../../../electron/engine/storage/edits/move.ts';
import { renameItem } from '../../../../../electron/engine/storage/edits/rename.ts';
import { ivFirstBlob, KEY } from '../../../../support/blob-fixture.ts';
import { buildEml, buildMbox } from '../../../../support/eml-fixture.ts';
import { buildMsg } from '../../../../support/msg-fixture.ts';
import { openEngine } from '../../../../support/open-engine.ts';
import { openLibrary } from '../../../../support/open-library.ts';

const offer = buildEml({ subject: 'Offer', attachments: ['a.txt', 'b.txt'].map((name) => ({ name, bytes: name })) });
const OWN = '2026-03-02 Offer';

describe('move', () => {
  test('takes a message with its attachments, its trash and what staff saved there, and can be undone', async () => {
    const { run, add, idOf, workspace, tree, inLibrary } = openEngine();
    const id = await add('offer.eml', offer);
    writeFileSync(inLibrary(`2026/03/${OWN}/mine.txt`), 'mine');
    const [before, removed] = [tree(), await idOf('b.txt')];
    await run('remove', [removed]);

    const { path, count, undo } = await run('move', { ids: [id, await idOf('a.txt')], to: 'Clients\\Acme/' });
    await run('restore', [removed]);
    expect([path, count, existsSync(inLibrary('2026'))]).toEqual(['Clients/Acme', 1, false]);
    expect(workspace.visibleFiles()).toEqual(
      ['a.txt', 'b.txt', 'mine.txt', 'offer.eml'].map((name) => `Clients/Acme/${OWN}/${name}`),
    );
    await run('undo', undo);
    expect(tree()).toEqual([...before, 'Clients', 'Clients/Acme']);
  });

  test('never overwrites, spells the folder as it is, and undoing brings the name back', async () => {
    const { run, add, pathOf, inLibrary } = openEngine();
    const id = await add('scan.txt', 'ours');
    const before = await pathOf(id);
    mkdirSync(inLibrary('Clients'));
    writeFileSync(inLibrary('Clients/scan.txt'), 'theirs');
    const { undo } = await run('move', { ids: [id], to: 'CLIENTS' });
    expect([await pathOf(id), readFileSync(inLibrary('Clients/scan.txt'), 'utf8')]).toEqual([
      'Clients/scan (2).txt',
      'theirs',
    ]);
    expect(await run('move', { ids: [id], to: 'clients' })).toEqual({ path: 'Clients', count: 0, undo: [] });
    await run('undo', undo);
    expect(await pathOf(id)).toBe(before);
  });

  test('takes a plaintext with its blob, and a mailbox with its messages', async () => {
    const { run, add, workspace, expectSound, titles } = openEngine();
    const blob = await add('sealed.eml.enc', ivFirstBlob(offer));
    await run('unlock', { ids: [blob], secret: { kind: 'key', key: KEY.toString('hex') } });
    const mailbox = await add('old.mbox', buildMbox([buildEml({ subject: 'One' })]));
    await run('move', { ids: [blob, mailbox], to: 'A' });
    expect(workspace.visibleFiles()).toEqual([
      ...['a.txt', 'b.txt', 'sealed.eml'].map((name) => `A/${OWN}/${name}`),
      'A/old/2026-03-02 One/One.eml',
      'A/old/old.mbox',
      'A/sealed.eml.enc',
    ]);
    expect([await titles({ folder: 'A' }), await titles({ folder: 'A/old' })]).toEqual([
      ['old.mbox', 'sealed.eml.enc'],
      ['One'],
    ]);
    expect(await run('folders', 'A')).toMatchObject([{ path: 'A/old', kind: 'mailbox', count: 1 }]);
    await expectSound();
  });

  test('keeps every path within the limit, in the deepest folder there can be', async () => {
    const { run, add, items, expectSound } = openEngine();
    const long = (letter) => letter.repeat(150);
    const files = ['x', 'y'].map((end) => ({ name: `${long('f')}${end}.txt`, bytes: end }));
    const inner = { name: long('i'), message: { subject: long('i'), attachments: files } };
    const ids = [
      await add(`${long('m')}.msg`, buildMsg({ subject: long('s'), attachments: [...files, inner] })),
      await add(`${long('l')}.txt`, 'loose'),
    ];
    const to = `${'d'.repeat(60)}/${'e'.repeat(59)}`;
    await run('move', { ids, to });
    await add('old.mbox', buildMbox([offer]), { to });
    await add('offer.eml', offer, { to });
    for (const { path } of await items()) {
      expect([path.length <= 200, path.startsWith(`${to}/`), /\.(txt|msg|mbox|eml)$/.test(path)], path).toEqual([
        true,
        true,
        true,
      ]);
    }
    await expectSound();
  });

  test('refuses a bad folder or item, and changes nothing', async () => {
    const { run, add, idOf, tree, items, inLibrary, workspace } = openEngine();
    const [id, other, trashed, lost] = [
      await add('offer.eml', offer),
      await add('scan.txt', 'scan', { to: 'A' }),
      await add('old.txt', 'old'),
      await add('lost.txt', 'lost', { to: 'A' }),
    ];
    await run('remove', [trashed]);
    rmSync(inLibrary('A/lost.txt'));
    symlinkSync(workspace.path('in'), inLibrary('link'), 'junction');
    const before = [tree(), await items(), await run('revision')];

    const outside = ['..', 'A/../..', '/tmp', 'C:\\Mail', '\\\\server\\share', '.intray/x', '.INTRAY. ', 'INTRAY~1'];
    for (const to of [...outside, '', ' ', 'A/.../B', 'x'.repeat(121)]) {
      await expect(run('move', { ids: [id], to }), to).rejects.toMatchObject({ code: 'usage' });
    }
    for (const to of ['A/scan.txt', 'a/SCAN.txt/B', 'link', `2026/03/${OWN}`, `2026/03/${OWN}/B`]) {
      await expect(run('move', { ids: [other], to }), to).rejects.toMatchObject({ code: 'refused' });
    }
    const withOther = (bad) => run('move', { ids: [other, bad], to: 'B' });
    await expect(withOther(await idOf('a.txt'))).rejects.toThrow('a.txt stays with Offer');
    await expect(withOther(trashed)).rejects.toThrow('old.txt is in the trash');
    await expect(withOther(lost)).rejects.toThrow('lost.txt is no longer at');
    await expect(withOther(crypto.randomUUID())).rejects.toMatchObject({ code: 'not-found' });
    expect([tree(), await items(), await run('revision')]).toEqual(before);
  });

  test('a rule never overrides a person, and a month is not filed', async () => {
    const { library, store } = openLibrary();
    const [{ id }] = await store('offer.eml', offer);
    const move = (to, by) => {
      library.write((write) => moveItems(library, write, [id], to, by));
      const { home, filedBy } = library.catalogue.folders.placeOf(id);
      return [home, filedBy];
    };
    expect(move('A', 'rule')).toEqual(['A', 'rule']);
    expect(move('A', 'person')).toEqual(['A', 'person']);
    expect(move('B', 'rule')).toEqual(['A', 'person']);
    expect(move(null, 'person')).toEqual(['2026/03', null]);
    expect(move('B', 'rule')).toEqual(['B', 'rule']);
  });
});

describe('rename', () => {
  test('changes the path and the title but not the name, and can be undone', async () => {
    const { run, add, item, titles, tree, expectSound } = openEngine();
    const id = await add('offer.eml', offer);
    const before = [tree(), await item(id)];
    const { undo } = await run('rename', { ids: [id], name: 'Contract: 3/2026?' });
    expect(await item(id)).toMatchObject({
      name: 'offer.eml',
      subject: 'Offer',
      path: '2026/03/2026-03-02 Contract 3_2026_/Contract 3_2026_.eml',
    });
    expect(await titles({ text: 'contract offer' })).toEqual(['Contract 3_2026_']);
    await expectSound();
    await run('undo', undo);
    expect([tree(), await item(id)]).toEqual(before);
    expect(await titles({ text: 'contract' })).toEqual([]);
  });

  test('keeps the extension, numbers many, and changes only the case', async () => {
    const { run, add, pathOf, expectSound } = openEngine();
    const ids = [await add('a.txt', 'a', { to: 'A' }), await add('b.txt', 'b', { to: 'A' })];
    const rename = async (name, some = ids) => {
      await run('rename', { ids: some, name });
      return Promise.all(some.map(pathOf));
    };
    expect(await rename('note.exe')).toEqual(['A/note.exe.txt', 'A/note.exe (2).txt']);
    expect(await rename('note.TXT')).toEqual(['A/note.txt', 'A/note (2).txt']);
    expect(await rename('NOTE')).toEqual(['A/NOTE.txt', 'A/NOTE (2).txt']);
    expect(await rename('con', [ids[0]])).toEqual(['A/_con.txt']);
    expect(await rename('n'.repeat(300), [ids[0]])).toEqual([`A/${'n'.repeat(194)}.txt`]);
    for (const name of ['', ' . ', '../x', '/x']) await expect(rename(name)).rejects.toMatchObject({ code: 'usage' });
    await expectSound();
  });
});

test.for([
  ['move', 'rename', 'part'],
  ['rename', 'part', 'move'],
  ['part', 'move', 'rename'],
  ['move', 'part', 'part', 'rename', 'move'],
])('edits follow one another within one write: %s %s %s', async (order) => {
  const { library, store, workspace } = openLibrary();
  const [message, part] = await store('offer.eml', offer);
  const [loose] = await store('scan.txt', 'scan');
  const ids = [message.id, loose.id];
  library.write((write) => {
    for (const [step, edit] of order.entries()) {
      if (edit === 'move') moveItems(library, write, ids, step === order.lastIndexOf(edit) ? 'A' : 'B');
      if (edit === 'rename') for (const id of ids) renameItem(library, write, id, 'New');
      if (edit === 'part') renameItem(library, write, part.id, step === order.lastIndexOf(edit) ? 'Part' : 'First');
    }
    tagItems(library, write, [loose.id], { add: ['x'] });
  });
  const expected = [...['New.eml', 'Part.txt', 'b.txt'].map((name) => `A/2026-03-02 New/${name}`), 'A/New.txt'];
  expect(workspace.visibleFiles()).toEqual(expected);
  expect([...library.items.newestFirst({ allDepths: true })].map(({ path }) => path).sort()).toEqual(expected);
});

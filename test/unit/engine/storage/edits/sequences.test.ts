import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ivFirstBlob, KEY } from '../../../../support/blob-fixture.ts';
import { buildEml, buildMbox } from '../../../../support/eml-fixture.ts';
import { EVERYTHING, openEngine } from '../../../../support/open-engine.ts';

const long = (letter) => letter.repeat(110);
const files = ['a.txt', `${long('f')}.txt`].map((name) => ({ name, bytes: name }));
const folder = fc.constantFrom('A', 'a', 'A/B', 'B', 'B/a', '2026/03', 'a.txt', long('d'), `A/${long('d')}`);
const name = fc.constantFrom('a', 'A', 'B', 'a (2)', '2026-03-02 Offer', long('n'));
const edit = fc.oneof(
  { weight: 3, arbitrary: fc.tuple(fc.constant('move'), fc.record({ to: fc.option(folder) })) },
  { weight: 2, arbitrary: fc.tuple(fc.constant('rename'), fc.record({ name })) },
  fc.tuple(fc.constantFrom('remove', 'restore', 'undo')),
  fc.tuple(fc.constant('rename-folder'), fc.record({ path: folder, name })),
  fc.tuple(fc.constant('move-folder'), fc.record({ path: folder, to: folder })),
  fc.tuple(fc.constantFrom('create-folder', 'remove-folder'), folder),
);

test('after any edits the disk, the catalogue and the tree agree, and a refused edit changes nothing', async () => {
  const { run, add, items, tree, workspace, expectSound } = openEngine();
  const blob = await add('sealed.enc', ivFirstBlob(buildEml({ subject: 'Offer', attachments: files })));
  await run('unlock', { ids: [blob], secret: { kind: 'key', key: KEY.toString('hex') } });
  const tops = [
    blob,
    await add('offer.eml', buildEml({ subject: 'Offer', text: 'Other', attachments: files })),
    await add('old.mbox', buildMbox([buildEml({ subject: 'Offer', attachments: files })])),
    await add('a.txt', 'loose'),
  ];
  const all = (await items()).map(({ id }) => id);
  const undos = [];
  let made = 0;

  for (const [[operation, given], pick] of fc.sample(fc.tuple(edit, fc.noBias(fc.nat())), 200)) {
    const among = operation === 'move' ? tops : all;
    const ids = [among[pick % among.length]];
    const argument = { move: { ...given, ids }, rename: { ...given, ids }, remove: ids, restore: all }[operation];
    const before = [tree(), await items()];
    try {
      const result = await run(operation, operation === 'undo' ? (undos.pop() ?? []) : (argument ?? given));
      if (result?.undo) undos.push(result.undo);
      made += 1;
    } catch (error) {
      expect(error.code, error.stack).toMatch(/^(usage|refused|exists|not-found)$/);
      if (operation !== 'undo') expect([tree(), await items()]).toEqual(before);
    }
    const now = await items();
    expect(workspace.visibleFiles()).toEqual(now.map(({ path }) => path).sort());
    expect(now.filter(({ path }) => path.length > 200)).toEqual([]);

    const listed = [];
    for (const folders = ['']; folders.length > 0; ) {
      const folder = folders.pop();
      listed.push(...(await run('search-ids', { ...EVERYTHING, folder })));
      folders.push(...(await run('folders', folder)).map(({ path }) => path));
    }
    const shown = now.filter(({ parentId }) => parentId === null || parentId === tops[2]);
    expect(listed.sort(), `${operation} ${JSON.stringify(given)}`).toEqual(shown.map(({ id }) => id).sort());
  }
  expect(made).toBeGreaterThan(80);
  await run('restore', all);
  await expectSound();
}, 120_000);

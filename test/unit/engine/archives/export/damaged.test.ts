import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { desk, filledDesk, mailbox, overwrite, spoil } from '../../../../support/archives.ts';

const byId = ({ items }) => items().sort((first, second) => first.id.localeCompare(second.id));
const DAMAGED = ['forwarded.eml', 'noise.bin', 'Note 0.eml'];

/** A changed message with a part, a large file that is changed at its very end, and a mailbox's missing message. */
async function damagedDesk() {
  const source = await filledDesk();
  const backup = await source.export('zip');
  const [message, large, missing] = DAMAGED.map((name) => source.library.absolute(source.named(name).path));
  spoil(message);
  spoil(large, 2 * 2 ** 20);
  rmSync(missing);
  return { ...source, backup };
}

test('every damaged file is named, and nothing is written', async () => {
  const { workspace, named } = await damagedDesk();
  const { status, stdout, stderr } = await workspace.json('export', 'out.zip', '--format', 'zip');
  expect([status, stdout]).toEqual([1, '']);
  for (const name of DAMAGED) expect(stderr).toContain(named(name).path);
  expect(stderr).toContain('In all, 3 files');
  expect(readdirSync(workspace.folder).filter((name) => /out|unfinished/.test(name))).toEqual([]);
});

test.each(['zip', 'folder', 'bagit'])(
  '--skip-damaged writes the rest as a %s, which verifies and imports, and a good backup fills its gaps',
  async (format) => {
    const [source, target] = [await damagedDesk(), desk()];
    const { workspace, named } = source;
    const { status, lines } = await workspace.json('export', 'out', '--format', format, '--skip-damaged');
    const gaps = DAMAGED.map((name) => ({ path: named(name).path, id: named(name).id }));
    expect([status, lines]).toMatchObject([1, [{ items: source.items().length - 3, gaps }]]);
    expect(await workspace.json('verify', 'out')).toMatchObject({
      status: 0,
      lines: [],
      stderr: expect.stringContaining('without 3 damaged files'),
    });

    expect(await target.import(workspace.path('out'))).toMatchObject({ failed: 0 });
    const rest = byId(source).filter(({ name }) => !DAMAGED.includes(name));
    expect(byId(target).map(({ id }) => id)).toEqual(rest.map(({ id }) => id));
    expect(target.named('box.mbox').status).toBe('partial');
    await target.expectSound();

    await target.import(source.backup);
    expect(byId(target)).toEqual(byId(source));
    await target.expectSound();
  },
);

test('the archive lists its gaps, and has no such list when nothing is damaged', async () => {
  const source = desk();
  const [box, message] = await source.store('box.mbox', mailbox(1));
  const sound = await source.workspace.json('export', 'sound', '--format', 'folder', '--skip-damaged');
  expect([sound.status, sound.lines[0].gaps]).toEqual([0, undefined]);
  expect(readdirSync(source.workspace.path('sound'))).not.toContain('gaps.csv');

  spoil(source.library.absolute(box.path));
  const folder = await source.export('folder', { skipDamaged: true });
  const [heading, row, end] = readFileSync(join(folder, 'gaps.csv'), 'utf8').split('\r\n');
  expect([heading, row.split(',').slice(0, 3), end]).toEqual([
    '\ufeffpath,problem,id,message',
    [box.path, 'changed', box.id],
    '',
  ]);
  expect(JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'))).toMatchObject({
    gaps: 1,
    items: [{ id: message.id, parentId: null }, { name: 'note.txt' }],
  });
});

test('an import puts good files back over changed ones, and keeps those beside them', async () => {
  const source = await damagedDesk();
  const { library, named } = source;
  overwrite(library.absolute(named('offer.txt').path), 'edited by staff');
  expect(await source.import(source.backup)).toMatchObject({ stored: 3, duplicates: 4, failed: 0 });
  await source.expectSound();
  const kept = named('offer (changed).txt');
  expect(kept.path).toBe(named('offer.txt').path.replace('.txt', ' (changed).txt'));
  expect(String(source.workspace.read(kept))).toBe('edited by staff');
  expect(source.items().filter(({ name }) => name.includes('(changed)'))).toHaveLength(3);
  expect(await source.import(source.backup)).toMatchObject({ stored: 0, duplicates: 7 });
});

test('a changed file stays as it is when its copy in the archive is damaged too', async () => {
  const source = desk();
  const [item] = await source.store('a.txt', 'good');
  const archive = await source.export('folder');
  overwrite(source.library.absolute(item.path), 'mine');
  spoil(join(archive, item.path));
  expect(await source.import(archive)).toMatchObject({ errors: [{ code: 'hash-mismatch' }] });
  expect([source.items(), String(source.workspace.read(item))]).toEqual([[item], 'mine']);
});

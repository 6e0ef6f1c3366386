import { readdirSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { desk, editManifest, overwrite, run } from '../../../../support/archives.ts';
import { buildEml } from '../../../../support/eml-fixture.ts';
import { hostileName } from '../../../../support/hostile-names.ts';
import { expectPortable } from '../../../../support/portable-path.ts';

async function sourceDesk() {
  const source = desk();
  await source.store(
    'mail.eml',
    buildEml({ attachments: ['a', 'b'].map((name) => ({ name: `${name}.txt`, bytes: name })) }),
  );
  return source;
}

const change = (fields) => (manifest) => Object.assign(manifest.items[1], fields);
const chain = (item, length) => {
  const ids = Array.from({ length }, () => crypto.randomUUID());
  return ids.map((id, index) => ({ ...item, id, parentId: ids[index - 1] ?? null }));
};

test('a manifest that is not right is refused before anything is stored', async () => {
  const [source, target] = [await sourceDesk(), desk()];
  const escapes = [
    '../a.txt',
    '2026/../../a.txt',
    '/tmp/a.txt',
    'C:/a.txt',
    '..\\a.txt',
    '\\\\server\\a.txt',
    '2026//a',
    '',
  ];
  const cases = [
    ...escapes.map((path) => [change({ path }), 'item 2, path: leads out']),
    [change({ file: '../secret' }), 'file: leads out'],
    [
      (manifest) =>
        change({ origin: { parentId: manifest.items[0].id, parentPath: 'a/b', path: 'a/../../c' } })(manifest),
      'origin.path',
    ],
    [change({ id: '../../escape' }), 'id: is not a UUID'],
    [change({ size: -1 }), 'size'],
    [change({ addedAt: 'never' }), 'addedAt: is not a time'],
    [change({ kind: 'device' }), 'kind'],
    [change({ parentId: crypto.randomUUID() }), 'has no parent'],
    [({ items }) => Object.assign(items[0], { parentId: items[1].id }), 'lies within itself'],
    [({ items }) => items.push(items[2]), 'two items have the id'],
    [({ items }) => items.push(...chain(items[2], 200)), 'nested too deeply'],
    [({ items }) => items.push(7), 'not a list of objects'],
    [(manifest) => Object.assign(manifest, { format: 'other' }), 'not an archive that Intray exported'],
    [
      (manifest) => Object.assign(manifest, { version: 2, items: [{}] }),
      /newer Intray \(archive version 2.*Update Intray/,
    ],
  ];
  for (const [edit, words] of cases) {
    const archive = await source.export('folder');
    editManifest(archive, edit);
    await expect(target.import(archive)).rejects.toThrow(words);
  }
  expect([readdirSync(target.workspace.folder), target.workspace.visibleFiles()]).toEqual([['library'], []]);
});

test.each([
  ['folder', 'manifest.json'],
  ['bagit', 'data/manifest.json'],
])('the manifest of a %s is itself proved by the checksums', async (format, name) => {
  const archive = await (await sourceDesk()).export(format);
  overwrite(join(archive, name), readFileSync(join(archive, name), 'utf8').replace('"subject":"O', '"subject":"0'));
  await expect(desk().import(archive)).rejects.toThrow('does not match');
});

test('whatever paths a manifest asks for, every file gets a safe one of its own', async () => {
  const [archive, target] = [await (await sourceDesk()).export('folder'), desk()];
  const name = fc.oneof(hostileName, fc.constantFrom('.intray', '.INTRAY. ', 'INTRAY~1', 'trash', '2026', 'A', 'a'));
  const path = fc.array(
    name.map((text) => text.replace(/[/\\]/g, '_').replace(/^\.{0,2}$|^\w:$/, 'x')),
    { minLength: 1, maxLength: 5 },
  );
  async function importAt(paths) {
    editManifest(archive, ({ items }) => {
      for (const [index, item] of items.entries()) {
        const parentId = index > 0 ? items[0].id : null;
        Object.assign(item, { id: crypto.randomUUID(), parentId, file: item.file ?? item.path, path: paths[index] });
      }
    });
    expect(await target.import(archive)).toMatchObject({ stored: 1 });
  }

  await importAt(['.intray/catalogue.sqlite', '.intray/journal/a', '.intray./trash/b']);
  await importAt(['2026/01/x/m.eml', '2026/01/x/A.txt', '2026/01/x/a.TXT']);
  await importAt(['2026/01/X/m.eml', '2026/01/X/m.eml/a', '2026/01/X/m.eml']);
  const paths = fc.array(
    path.map((names) => names.join('/')),
    { minLength: 3, maxLength: 3 },
  );
  await fc.assert(fc.asyncProperty(paths, importAt), { numRuns: 15 });

  for (const item of target.items()) expectPortable(item.path);
  expect(target.workspace.visibleFiles()).toEqual(
    target
      .items()
      .map((item) => item.path)
      .sort(),
  );
  expect(readdirSync(target.workspace.folder)).toEqual(['library']);
  await target.expectSound();
});

test.skipIf(process.platform === 'win32')('links in a folder or a ZIP are never followed', async () => {
  const [source, target] = [await sourceDesk(), desk()];
  const { workspace } = source;
  for (const linked of [source.named('a.txt').path, '2026']) {
    const [archive, outside] = [await source.export('folder'), workspace.path(crypto.randomUUID())];
    renameSync(join(archive, linked), outside);
    symlinkSync(outside, join(archive, linked));
    run('zip', ['-qry', `${archive}.zip`, '.'], archive);
    for (const path of [archive, `${archive}.zip`])
      expect(await target.import(path)).toMatchObject({ stored: 0, failed: 1 });
  }
});

test.each([10, 2 * 2 ** 20])('a ZIP entry that claims %i bytes and holds far more is stopped', async (claimed) => {
  const [source, target] = [desk(), desk()];
  await source.store('bomb.txt', Buffer.alloc(2 ** 24, 'a'));
  const archive = await source.export('folder');
  editManifest(archive, ({ items }) => Object.assign(items[0], { size: claimed }));
  expect((await target.import(archive)).errors).toMatchObject([{ code: 'hash-mismatch' }]);

  run('zip', ['-qr', `${archive}.zip`, '.'], archive);
  const zip = readFileSync(`${archive}.zip`);
  zip.writeUInt32LE(claimed, zip.lastIndexOf('PK\x01\x02', zip.lastIndexOf('bomb.txt')) + 24);
  let furthest = 0;
  const onProgress = ({ done }) => {
    furthest = done;
  };
  expect(await target.import(source.workspace.write('lying.zip', zip), { onProgress })).toMatchObject({ failed: 1 });
  expect(furthest).toBeLessThanOrEqual(2 * claimed);
  expect(target.items()).toEqual([]);
});

test('a size that lies is not believed even when the hash is right', async () => {
  const [source, target] = [desk(), desk()];
  await source.store('a.txt', Buffer.alloc(1000, 'a'));
  const archive = await source.export('folder');
  editManifest(archive, ({ items }) => Object.assign(items[0], { size: 2000 }));
  run('zip', ['-qr', `${archive}.zip`, '.'], archive);
  const zip = readFileSync(`${archive}.zip`);
  zip.writeUInt32LE(2000, zip.lastIndexOf('PK\x01\x02', zip.lastIndexOf('a.txt')) + 24);
  expect(await target.import(source.workspace.write('lying.zip', zip))).toMatchObject({ stored: 0, failed: 1 });
});

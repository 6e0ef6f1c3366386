import { rmSync, statSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { NameDecoder } from '../../../../../electron/engine/formats/packed/names.ts';
import { noise } from '../../../../support/blob-fixture.ts';
import { buildEml, buildMbox } from '../../../../support/eml-fixture.ts';
import { openLibrary } from '../../../../support/open-library.ts';
import { build7z, buildRar, buildTar, buildZip, PACKED_AT } from '../../../../support/packed-fixtures.ts';
import { sha256 } from '../../../../support/workspace.ts';

const FILES = { 'Read me.txt': 'Hello', 'plans/floor 2.bin': noise(1_300_000), 'plans/empty.txt': '' };
const inMonth = ({ path }) => path.replace(/^\d{4}\/\d\d\//, '');

test.each([
  ['drawings.zip', () => buildZip(FILES)],
  ['drawings.zip', () => build7z(FILES, '-tzip', '-mm=Deflate64')],
  ['drawings.7z', () => build7z(FILES)],
  ['drawings.rar', () => buildRar(FILES)],
  ['drawings.tar', () => buildTar(FILES)],
  ['drawings.tar.gz', async () => gzipSync(await buildTar(FILES))],
])('%s is kept, and its members lie beside it (%#)', async (name, build) => {
  const { store, add, workspace } = openLibrary();
  const bytes = await build();
  const [archive, ...members] = await store(name, bytes);
  expect(archive).toMatchObject({ kind: 'file', status: 'ok', warnings: [], sha256: sha256(bytes) });
  expect(members.map((item) => [item.sourcePath, inMonth(item), sha256(workspace.read(item))]).sort()).toEqual(
    Object.entries(FILES)
      .map(([path, bytes]) => [path, `drawings/${path}`, sha256(bytes)])
      .sort(),
  );
  const times = members.flatMap((item) => [
    item.modifiedAt,
    statSync(`${workspace.library}/${item.path}`).mtime.toJSON(),
  ]);
  // 7-Zip takes a time without a zone at today's offset, which may be an hour off.
  for (const time of times)
    expect(Math.abs(Date.parse(time) - PACKED_AT)).toBeLessThanOrEqual(name.endsWith('.rar') ? 3_600_000 : 0);
  expect(await add([[name, bytes]])).toMatchObject([{ outcome: 'duplicate', id: archive.id }]);
});

test('members take the path of any input, also in an attached archive', async () => {
  const mail = buildEml({
    subject: 'Inner',
    date: new Date(2026, 2, 2, 12),
    attachments: [{ name: 'a.txt', bytes: 'a' }],
  });
  const zip = buildZip({
    'in.eml': mail,
    'old.mbox': buildMbox([mail]),
    'log.csv.gz': gzipSync('a,b'),
    'x.zip': buildZip({ 'x.txt': 'x' }),
  });
  const items = await openLibrary().store(
    'a.eml',
    buildEml({ subject: 'Outer', attachments: [{ name: 'mail.zip', bytes: zip }] }),
  );
  expect(
    items
      .slice(1)
      .map(({ path }) => path.split('/').slice(3).join('/'))
      .sort(),
  ).toEqual([
    'mail.zip',
    'mail/2026-03-02 Inner/a.txt',
    'mail/2026-03-02 Inner/in.eml',
    'mail/log.csv.gz',
    'mail/log.csv/log.csv',
    'mail/old/2026-03-02 Inner/Inner.eml',
    'mail/old/2026-03-02 Inner/a.txt',
    'mail/old/old.mbox',
    'mail/x.zip',
    'mail/x/x.txt',
  ]);
  expect(items.filter(({ status }) => status !== 'ok')).toEqual([]);
});

test('documents and programs stay closed, and so does everything when unpacking is off, until it is asked for', async () => {
  const { add, ingest, library, workspace } = openLibrary();
  await add([
    ['Letter.docx', buildZip({ '[Content_Types].xml': '', 'word/document.xml': '<a/>' })],
    ['Letter.zip', buildZip({ '[Content_Types].xml': '', 'word/document.xml': '<b/>' })],
    ['tool.jar', buildZip({ 'a.class': 'a' })],
    ['report.pbix', buildZip({ Layout: 'b' })],
    ['nameless', buildZip({ 'META-INF/MANIFEST.MF': 'c' })],
    ['image001.emz', gzipSync('picture')],
  ]);
  const mail = buildEml({ attachments: [{ name: 'a.zip', bytes: buildZip({ 'a.txt': 'a' }) }] });
  const [{ id }] = await add([['a.mbox', buildMbox([mail])]], { noUnpack: true });
  expect([...library.items.newestFirst({ allDepths: true })].map(({ status }) => status)).toEqual(Array(9).fill('ok'));
  expect(await ingest.unpack(id)).toMatchObject({ outcome: 'stored', id });
  expect(await ingest.unpack(id)).toMatchObject({ outcome: 'duplicate', id });
  expect(workspace.visibleFiles().filter((path) => path.endsWith('/a/a.txt'))).toHaveLength(1);
});

test.each([
  ['cp850', ['Müller.pdf']],
  ['cp850', ['Größe.xls', 'Übersicht März.doc']],
  ['cp850', ['été.txt']],
  ['windows-1252', ['Köln.pdf', 'Résumé.doc']],
  ['cp852', ['Smlouva o dílo č. 3.pdf', 'Příloha.pdf']],
  ['cp866', ['Счет.pdf']],
  ['windows-1251', ['Договор поставки.doc']],
  ['shift_jis', ['文章1.txt']],
  ['shift_jis', ['見積表.xls', 'データ.csv']],
  ['gbk', ['合同.doc', '报价单.xls']],
  ['big5', ['報價單.xls', '合約書.doc']],
  ['euc-kr', ['견적서.xls', '계약서.doc']],
])('names in %s are read: %j', (codePage, names) => {
  const decoder = new NameDecoder();
  const encoded = names.map((name) => iconv.encode(name, codePage));
  for (const name of encoded) decoder.learn(name);
  expect(encoded.map((name) => decoder.decode(name))).toEqual(names);
});

test('no name leaves the folder or takes the place of another, and links are left in the archive', async () => {
  const { store, workspace } = openLibrary();
  const names = [
    '../../up.txt',
    '/etc/root.txt',
    'C:\\win\\back.txt',
    'same.txt',
    'same.txt',
    'SAME.txt',
    'same.txt/in.txt',
    'con',
    iconv.encode('見積表.txt', 'shift_jis'),
  ];
  const ignored = ['__MACOSX/._same.txt', '.DS_Store'].map((name) => ({ name, bytes: 'x' }));
  const link = { name: 'link', bytes: '/etc/passwd', mode: 0o120777 };
  const deep = { name: `${'folder name/'.repeat(40)}${'n'.repeat(300)}.txt`, bytes: 'deep' };
  const [zip, ...members] = await store(
    'a.zip',
    buildZip([...names.map((name, at) => ({ name, bytes: `${at}` })), deep, ...ignored, link]),
  );
  expect(members.pop().path).toHaveLength(200);
  expect(members.map(inMonth)).toEqual(
    [
      'up.txt',
      'etc/root.txt',
      'win/back.txt',
      'same.txt',
      'same (2).txt',
      'SAME (3).txt',
      'same.txt (2)/in.txt',
      '_con',
      '見積表.txt',
    ].map((path) => `a/${path}`),
  );
  const tar = await store(
    'b.tar',
    await buildTar([
      { name: 'link', type: 'symlink', linkname: '/tmp' },
      { name: 'link/b.txt', bytes: 'b' },
    ]),
  );
  const seven = await store(
    'c.7z',
    await build7z([
      { name: 'link', link: '/etc/passwd' },
      { name: 'c.txt', bytes: 'c' },
    ]),
  );
  expect([tar, seven].map((items) => items.slice(1).map(inMonth))).toEqual([['b/link/b.txt'], ['c/c.txt']]);
  for (const { warnings } of [zip, tar[0], seven[0]])
    expect(warnings).toEqual([expect.stringContaining('link is a link')]);
  expect(workspace.visibleFiles()).toHaveLength(15);
});

test('an interrupted unpacking continues, and a lost member is put back', async () => {
  const { add, library, workspace } = openLibrary();
  const names = Array.from({ length: 400 }, (_, index) => `${index}.txt`);
  const input = ['many.zip', buildZip(names.map((name) => ({ name, bytes: name })))];
  const cancel = new AbortController();
  let seen = 0;
  const onProgress = () => ++seen === 390 && cancel.abort();
  expect(await add([input], { signal: cancel.signal, onProgress })).toMatchObject([{ error: { code: 'cancelled' } }]);
  const [archive] = library.items.newestFirst();
  expect(archive).toMatchObject({ status: 'partial', warnings: [expect.stringContaining('to continue')] });
  expect(library.items.childrenOf(archive.id).length).toSatisfy((count) => count > 0 && count < names.length);

  expect(await add([input])).toMatchObject([{ outcome: 'stored', id: archive.id }]);
  const members = library.items.childrenOf(archive.id);
  expect([library.items.get(archive.id).status, members.map(inMonth)]).toEqual([
    'ok',
    names.map((name) => `many/${name}`),
  ]);
  rmSync(library.absolute(members[7].path));
  expect(await add([input])).toMatchObject([{ outcome: 'stored', id: archive.id }]);
  expect(workspace.read(members[7]).toString()).toBe('7.txt');
});

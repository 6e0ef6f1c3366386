import { execFileSync } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import {
  appendFileSync,
  createReadStream,
  mkdirSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:net';
import { join, posix } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { buildPdf } from '../../support/document-fixtures.ts';
import { buildEml } from '../../support/eml-fixture.ts';
import { buildMsg } from '../../support/msg-fixture.ts';
import { sha256, Workspace } from '../../support/workspace.ts';

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;
const pdf = buildPdf('Offer');
const offer = {
  subject: 'Offer',
  from: 'Sales <sales@example.com>',
  date: '2026-03-02T09:00:00Z',
  attachments: [{ name: 'offer.pdf', bytes: pdf }],
};

test.each([
  ['msg', buildMsg(offer), 'application/vnd.ms-outlook'],
  ['eml', buildEml(offer), 'message/rfc822'],
])('a .%s is known by its content and listed with the fields of the contract', async (extension, bytes, mediaType) => {
  const workspace = new Workspace();
  workspace.write('download', bytes);
  const added = await workspace.json('add', 'download');
  expect([added.status, added.lines]).toEqual([
    0,
    [{ source: 'download', outcome: 'stored', id: expect.stringMatching(UUID) }],
  ]);

  const [{ id }] = added.lines;
  const common = {
    inline: false,
    tags: [],
    note: null,
    sourcePath: null,
    modifiedAt: null,
    addedAt: expect.stringMatching(/^\d{4}-.*Z$/),
    status: 'ok',
    warnings: [],
  };
  const items = await workspace.items();
  expect(items).toEqual([
    {
      ...{
        id,
        parentId: null,
        kind: 'message',
        name: 'download',
        path: `2026/03/2026-03-02 Offer/download.${extension}`,
      },
      ...{ size: bytes.length, sha256: sha256(bytes), mediaType, ...common, modifiedAt: common.addedAt },
      ...{ subject: 'Offer', from: 'sales@example.com', date: '2026-03-02T09:00:00.000Z', folder: null },
    },
    {
      ...{
        id: expect.stringMatching(UUID),
        parentId: id,
        kind: 'file',
        name: 'offer.pdf',
        path: '2026/03/2026-03-02 Offer/offer.pdf',
      },
      ...{ size: pdf.length, sha256: sha256(pdf), mediaType: 'application/pdf', ...common },
    },
  ]);
  expect(items.map((item) => workspace.read(item))).toEqual([bytes, pdf]);
  expect(items.map(({ path }) => statSync(join(workspace.library, path)).mode & 0o222)).toEqual([0, 0]);
  expect(workspace.leftovers()).toEqual([]);
});

test('a failed input is reported in its place, and the rest are stored', async () => {
  const workspace = new Workspace();
  for (const name of ['a.txt', 'c.txt']) workspace.write(name, name);
  mkdirSync(workspace.path('empty'));
  const { status, lines } = await workspace.json('add', 'a.txt', 'b.txt', 'empty', 'c.txt');
  expect(status).toBe(1);
  expect(lines).toMatchObject([
    { source: 'a.txt', outcome: 'stored' },
    { source: 'b.txt', outcome: 'failed', error: { code: 'not-found', message: expect.stringContaining('b.txt') } },
    { source: 'empty', outcome: 'failed', error: { message: expect.stringContaining('no files') } },
    { source: 'c.txt', outcome: 'stored' },
  ]);
});

test.runIf(process.platform === 'linux')(
  'a folder is walked past loops, pipes, sockets, odd names and the library',
  async () => {
    const workspace = new Workspace();
    workspace.write('in/deep/a.txt', 'a');
    writeFileSync(Buffer.from(`${workspace.path('in')}/latin-\xe9.txt`, 'latin1'), 'b');
    symlinkSync('..', workspace.path('in/deep/up'));
    symlinkSync('self', workspace.path('in/self'));
    execFileSync('mkfifo', [workspace.path('in/pipe')]);
    const socket = createServer().listen(workspace.path('in/socket'));
    onTestFinished(() => void socket.close());

    const { lines } = await workspace.json('add', '.', 'library');
    expect(lines.map(({ source, outcome, error }) => [source, error?.code ?? outcome])).toEqual([
      ['./in/deep/a.txt', 'stored'],
      ['./in/latin-\ufffd.txt', 'stored'],
      ['./in/pipe', 'unreadable'],
      ['./in/self', 'unreadable'],
      ['./in/socket', 'unreadable'],
      ['library', 'refused'],
    ]);
  },
);

test.each([0, 100, 20 * 2 ** 20 + 1])('%i bytes on standard input are stored under --name', async (size) => {
  const workspace = new Workspace();
  const input = randomBytes(size);
  const { lines } = await workspace.run(['add', '-', '--name', '../piped.bin', '--json'], { input });
  expect(lines).toMatchObject([{ source: '-', outcome: 'stored' }]);
  const [item] = await workspace.items();
  expect([item.name, posix.basename(item.path), sha256(workspace.read(item))]).toEqual([
    '../piped.bin',
    '.._piped.bin',
    sha256(input),
  ]);
});

test('--sha256 lets only the right bytes in', async () => {
  const workspace = new Workspace();
  const paths = [workspace.write('wrong.txt', 'wrong'), workspace.write('right.txt', 'right')];
  const { lines } = await workspace.json('add', ...paths, '--sha256', sha256('right').toUpperCase());
  expect(lines).toMatchObject([{ error: { code: 'hash-mismatch' } }, { outcome: 'stored' }]);
  expect(workspace.visibleFiles()).toHaveLength(1);
});

test.skipIf(process.platform === 'win32')('Ctrl+C leaves nothing behind', async () => {
  const workspace = new Workspace();
  const { child, finished } = workspace.start(['add', '-', '--name', 'endless.bin', '--json']);
  await new Promise((resolve) => child.stdin.write(randomBytes(8 * 2 ** 20), resolve));
  child.kill('SIGINT');
  const { status, lines } = await finished;
  expect([status, lines]).toMatchObject([1, [{ outcome: 'failed', error: { code: 'cancelled' } }]]);
  expect([workspace.visibleFiles(), workspace.leftovers()]).toEqual([[], []]);
});

test('five processes adding five 250 MB files named raw.zip at once get five whole files', async () => {
  const workspace = new Workspace();
  const hashOf = async (path) => {
    const hash = createHash('sha256');
    for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(chunk);
    return hash.digest('hex');
  };
  const sources = [1, 2, 3, 4, 5].map((number) => {
    const path = workspace.write(`${number}/raw.zip`, randomBytes(1e6));
    truncateSync(path, 249e6);
    appendFileSync(path, randomBytes(1e6));
    return path;
  });

  const runs = await Promise.all(sources.map((path) => workspace.json('add', path)));
  const items = await workspace.items();
  expect(workspace.visibleFiles().map((path) => posix.basename(path))).toEqual(
    [2, 3, 4, 5].map((n) => `raw (${n}).zip`).concat('raw.zip'),
  );
  for (const [index, { lines }] of runs.entries()) {
    const { path } = items.find(({ id }) => id === lines[0].id);
    expect(await hashOf(join(workspace.library, path))).toBe(await hashOf(sources[index]));
  }
});

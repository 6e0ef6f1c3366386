import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MIB, noise } from '../support/blob-fixture.ts';
import { buildEml } from '../support/eml-fixture.ts';
import { Workspace } from '../support/workspace.ts';
import { newBucket } from './bucket.ts';

async function desk(name, size = 1000) {
  const workspace = new Workspace();
  workspace.write(
    'in/1.eml',
    buildEml({ subject: `Mail for ${name}`, attachments: [{ name: 'a+b 100%.txt', bytes: name }] }),
  );
  workspace.write(`in/2 ${name}.bin`, noise(size, name));
  workspace.write(`in/3 ${name}.txt`, `The last of ${name}.`);
  await workspace.json('add', 'in', '--no-text');
  return workspace;
}

test('desks export to one bucket in each format, and a records office merges them', async () => {
  const [bucket, office] = [await newBucket(), new Workspace()];
  const expected = [];
  for (const [format, key, size] of [
    ['zip', 'one.zip', 35 * MIB],
    ['folder', 'two', 5 * MIB],
    ['bagit', 'three/', 0],
  ]) {
    const workspace = await desk(format, size);
    expected.push(...(await workspace.items()));
    const exported = await bucket.run(workspace, ['export', bucket.at(key), '--format', format]);
    expect(exported.status, exported.stderr).toBe(0);
    const lastPut = bucket.proxy.requests.findLast(({ method }) => method === 'PUT');
    expect(lastPut.path).toMatch(format === 'zip' ? /partNumber/ : /\/manifest\.json/);
    const again = await bucket.run(workspace, ['export', bucket.at(key), '--format', format]);
    expect([again.status, again.stderr]).toEqual([1, expect.stringContaining('never overwrites')]);

    bucket.proxy.before = ({ method }) => (method === 'GET' ? 4 * MIB : undefined);
    const imported = await bucket.run(office, ['import', bucket.at(key), '--no-text']);
    expect(imported.status, imported.stdout + imported.stderr).toBe(0);
  }
  expect(await office.items()).toEqual(expected);
  expect((await office.json('verify')).status).toBe(0);
  expect(bucket.proxy.requests.filter(({ path }) => /one\.zip\?.*partNumber/.test(path))).toHaveLength(3);
  execFileSync('unzip', ['-tq', office.write('one.zip', await bucket.get('one.zip'))]);
});

test.each(['zip', 'folder'])('a %s export that meets a damaged file leaves nothing in the bucket', async (format) => {
  const [bucket, workspace] = [await newBucket(), await desk('desk', 17 * MIB)];
  rmSync(join(workspace.library, (await workspace.items()).at(-1).path));
  const { status, stderr } = await bucket.run(workspace, ['export', bucket.at('archive'), '--format', format]);
  expect([status, stderr]).toEqual([1, expect.stringContaining('3 desk.txt')]);
  expect(bucket.proxy.requests.some(({ method }) => method === 'PUT')).toBe(true);
  expect([await bucket.keys(), await bucket.openUploads()]).toEqual([[], []]);
});

test('a part whose connection drops is sent again, and an upload that cannot go on is aborted', async () => {
  const [bucket, workspace] = [await newBucket(), await desk('desk', 17 * MIB)];
  let cuts = 1;
  bucket.proxy.before = ({ path }) => (path.includes('partNumber=2') && cuts-- > 0 ? 0 : undefined);
  expect((await bucket.run(workspace, ['export', bucket.at('kept.zip'), '--format', 'zip'])).status).toBe(0);

  cuts = Infinity;
  const { status, stderr } = await bucket.run(workspace, ['export', bucket.at('lost.zip'), '--format', 'zip']);
  expect([status, stderr]).toEqual([1, expect.stringContaining('could not be reached')]);
  expect([await bucket.keys(), await bucket.openUploads()]).toEqual([['kept.zip'], []]);
});

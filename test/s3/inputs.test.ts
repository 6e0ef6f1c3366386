import { createCipheriv } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { bareBlob, IV, ivFirstBlob, KEY, MIB, noise } from '../support/blob-fixture.ts';
import { buildMsg } from '../support/msg-fixture.ts';
import { sha256, Workspace } from '../support/workspace.ts';
import { CREDENTIALS, newBucket } from './bucket.ts';

const plain = Buffer.concat([Buffer.from('%PDF-1.7\n'), noise(20 * MIB)]);

async function withBlob() {
  const [workspace, bucket] = [new Workspace(), await newBucket()];
  await bucket.put('scans/report.pdf.enc', ivFirstBlob(plain));
  return {
    workspace,
    bucket,
    blob: bucket.at('scans/report.pdf.enc'),
    key: ['--key-file', workspace.write('key', KEY)],
  };
}

test('a blob streams through decryption, resuming by range each time the connection drops', async () => {
  const { workspace, bucket, blob, key } = await withBlob();
  bucket.proxy.before = () => 3 * MIB + 5;
  const { lines, stderr } = await bucket.run(workspace, ['add', blob, ...key, '--no-text']);
  expect([lines, stderr]).toMatchObject([[{ source: blob, outcome: 'stored' }], '']);
  const [item] = await workspace.items();
  expect([item.name, sha256(workspace.read(item))]).toEqual(['report.pdf', sha256(plain)]);

  const [, instruction, ...gets] = bucket.proxy.requests;
  expect(instruction.path).toContain('report.pdf.enc.instruction');
  expect(gets.length).toBeGreaterThanOrEqual(7);
  expect(gets.every(({ headers }) => headers['if-match'] && headers.range)).toBe(true);
  expect(bucket.proxy.bytesServed).toBeLessThan(plain.length * 2);
});

test('an object that is replaced before the resume is not stitched together', async () => {
  const { workspace, bucket, blob, key } = await withBlob();
  bucket.proxy.before = async () => {
    if (bucket.proxy.bytesServed < 3 * MIB) return 3 * MIB;
    await bucket.put('scans/report.pdf.enc', ivFirstBlob(Buffer.from(plain).fill(1, MIB)));
  };
  expect((await bucket.run(workspace, ['add', blob, ...key])).lines).toMatchObject([
    { error: { code: 'source-changed' } },
  ]);
  expect([workspace.visibleFiles(), workspace.leftovers()]).toEqual([[], []]);
});

test('decrypt --range fetches only the blocks it needs, beside the ends that test the key', async () => {
  const { workspace, bucket, blob, key } = await withBlob();
  const { status } = await bucket.run(workspace, ['decrypt', blob, 'part', ...key, '--range', '9000001-9000100']);
  expect([status, readFileSync(workspace.path('part'))]).toEqual([0, plain.subarray(9_000_001, 9_000_101)]);
  expect(bucket.proxy.bytesServed).toBeLessThan(64 * 1024);
});

test('an object of the S3 encryption client opens with its master key, and only with that', async () => {
  const [workspace, bucket] = [new Workspace(), await newBucket()];
  const [dataKey, message] = [
    noise(32, 'data key'),
    buildMsg({ subject: 'Sealed', attachments: [{ name: 'a.txt', bytes: 'a' }] }),
  ];
  const wrapper = createCipheriv('aes-256-ecb', KEY, null);
  const wrapped = Buffer.concat([wrapper.update(dataKey), wrapper.final()]);
  await bucket.put('mail.msg', bareBlob(message, dataKey, IV), {
    'x-amz-key': wrapped.toString('base64'),
    'x-amz-iv': IV.toString('base64'),
  });

  const add = async (...flags) =>
    (await bucket.run(workspace, ['add', bucket.at('mail.msg'), '--no-text', ...flags])).lines;
  expect(await add()).toMatchObject([{ error: { code: 'bad-key', message: expect.stringContaining('master key') } }]);
  expect(await add('--key-file', workspace.write('wrong', noise(32, 'wrong')))).toMatchObject([
    { error: { code: 'wrong-key' } },
  ]);
  await add('--key-file', workspace.write('master', KEY));
  expect(await workspace.items()).toMatchObject([{ subject: 'Sealed', sha256: sha256(message) }, { name: 'a.txt' }]);
});

test('a prefix is paged past 1,000 keys, whatever characters they hold', async () => {
  const [workspace, bucket] = [new Workspace(), await newBucket()];
  const odd = [
    'a b+c.txt',
    '100%25 #1?.txt',
    'Grüße 日本語.txt',
    '<&>"\'.txt',
    'line\nbreak\x01.txt',
    'deep/../up.txt',
    'two//slashes',
  ];
  const keys = [...odd, ...Array.from({ length: 1000 }, (_, index) => `${index}.txt`)].map((name) => `in/${name}`);
  const waiting = [...keys, 'inside-not.txt'];
  const upload = async () => {
    for (let key = waiting.pop(); key; key = waiting.pop()) await bucket.put(key, key);
  };
  await Promise.all([upload(), upload(), upload(), bucket.put('in/folder/', Buffer.alloc(0))]);

  const { status, lines } = await bucket.run(workspace, ['add', bucket.at('in/'), '--no-text']);
  expect([status, lines.map(({ source }) => source).sort()]).toEqual([0, keys.map(bucket.at).sort()]);
  expect((await workspace.items()).map((item) => workspace.read(item).toString()).sort()).toEqual(keys.sort());
});

test('a profile gives the credentials and the endpoint, which implies path style', async () => {
  const [workspace, bucket] = [new Workspace(), await newBucket()];
  await bucket.put('empty.txt', Buffer.alloc(0));
  const { accessKeyId, secretAccessKey } = CREDENTIALS;
  workspace.write(
    'aws-credentials',
    `[office]\naws_access_key_id = ${accessKeyId}\naws_secret_access_key = ${secretAccessKey}\n`,
  );
  workspace.write(
    'aws-config',
    `[profile office]\nendpoint_url = ${bucket.proxy.url.replace('127.0.0.1', 'localhost')}\n`,
  );
  const env = {
    AWS_PROFILE: 'office',
    AWS_ENDPOINT_URL: undefined,
    AWS_ACCESS_KEY_ID: undefined,
    AWS_SECRET_ACCESS_KEY: undefined,
  };
  expect((await bucket.run(workspace, ['add', bucket.at('empty.txt')], env)).lines).toMatchObject([
    { outcome: 'stored' },
  ]);
  expect(bucket.proxy.requests[0].path.split('?')[0]).toBe(bucket.at('empty.txt').slice('s3:/'.length));
});

test('each way of not getting there has its own message', async () => {
  const [workspace, bucket] = [new Workspace(), await newBucket()];
  async function expectFailure(sources, env, code, words) {
    const { status, lines } = await bucket.run(workspace, ['add', ...sources], env);
    expect([status, lines]).toMatchObject([
      1,
      sources.map(() => ({ error: { code, message: expect.stringContaining(words) } })),
    ]);
  }
  const both = [bucket.at('a.txt'), bucket.at('in/')];
  await expectFailure(both, { AWS_SECRET_ACCESS_KEY: 'wrong' }, 'access-denied', 'refused the credentials');
  await expectFailure(both, { AWS_ACCESS_KEY_ID: undefined }, 'access-denied', 'no credentials');
  await expectFailure(['s3://missing/a.txt', 's3://missing/'], {}, 'no-such-bucket', 'no bucket named missing');
  await expectFailure(both, {}, 'not-found', 'Check the');
  bucket.proxy.close();
  await expectFailure(both, {}, 'unreachable', 'could not be reached');
});

test('a prefix keeps its tree, and no key leads out of it', async () => {
  const [workspace, bucket] = [new Workspace(), await newBucket()];
  for (const key of ['scans/.../b.txt', 'scans/Acme/a.txt']) await bucket.put(key, Buffer.from(key));
  await bucket.run(workspace, ['add', bucket.at('scans/'), '--keep-folders', '--no-text']);
  expect(await workspace.items()).toMatchObject([
    { path: 'scans/Untitled/b.txt', sourcePath: '.../b.txt' },
    { path: 'scans/Acme/a.txt', sourcePath: 'Acme/a.txt' },
  ]);
});

import { createHmac } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Webhook } from 'standardwebhooks';
import { expect, onTestFinished, test } from 'vitest';
import { buildEml } from '../../support/eml-fixture.ts';
import { filesBelow } from '../../support/files.ts';
import { startReceiver, WEBHOOK_SECRET } from '../../support/receiver.ts';
import { Workspace } from '../../support/workspace.ts';

const mail = buildEml({
  subject: 'Größe',
  text: 'Confidential body',
  attachments: [{ name: 'a.txt', bytes: 'Confidential' }],
});

async function withOneEvent(flags = [], savedSecret = `${WEBHOOK_SECRET}\n`) {
  const workspace = new Workspace();
  const receiver = await startReceiver();
  onTestFinished(receiver.close);
  workspace.write('secret.txt', savedSecret);
  const added = await workspace.json('webhook', 'add', receiver.url, '--secret-file', 'secret.txt', ...flags);
  expect(added.status, added.stderr).toBe(0);
  await workspace.json('add', workspace.write('mail.eml', mail), 'mail.eml', '--no-text');
  return { workspace, receiver };
}

test('a stored input is announced once, signed by Standard Webhooks, with metadata and no content', async () => {
  const { workspace, receiver } = await withOneEvent([], Buffer.from(`\ufeff${WEBHOOK_SECRET}\r\n`, 'utf16le'));
  expect(receiver.requests).toEqual([]);
  expect(await workspace.json('webhook', 'deliver')).toMatchObject({
    status: 0,
    lines: [{ outcome: 'delivered', status: 204 }],
  });
  await workspace.json('webhook', 'deliver', '--now');

  const [item, ...attachments] = await workspace.items();
  expect(receiver.requests).toHaveLength(1);
  const [{ body, headers }] = receiver.requests;
  expect(new Webhook(WEBHOOK_SECRET).verify(body, headers)).toEqual({
    id: headers['webhook-id'],
    type: 'item.stored',
    version: 1,
    timestamp: expect.stringMatching(/Z$/),
    data: { item, attachments, attachmentCount: 1 },
  });
  const stored = filesBelow(workspace.library).map((path) => readFileSync(join(workspace.library, path), 'latin1'));
  expect(stored.join()).not.toContain(WEBHOOK_SECRET.slice(6));
});

const hmac = (text) => createHmac('sha256', 'plain secret').update(text).digest('hex');

test('the body scheme signs the body, in the header that the admin names', async () => {
  const { workspace, receiver } = await withOneEvent(['--scheme', 'body', '--header', 'X-Signature'], 'plain secret\n');
  await workspace.json('webhook', 'deliver');
  const [{ body, headers }] = receiver.requests;
  expect(headers['x-signature']).toBe(hmac(body));
});

test('the timestamped scheme signs the time and the body', async () => {
  const { workspace, receiver } = await withOneEvent(['--scheme', 'timestamped'], 'plain secret');
  await workspace.json('webhook', 'deliver');
  const [{ body, headers }] = receiver.requests;
  const [, time, signature] = /^tsp=(\d{10}),sig=(.*)$/.exec(headers['webhook-signature']);
  expect(signature).toBe(hmac(`${time}.${body}`));
});

test('a sender killed before its answer sends the same event again, and the log shows each try', async () => {
  const { workspace, receiver } = await withOneEvent();
  const { child, finished } = workspace.start(['webhook', 'deliver']);
  receiver.answer = () => void child.kill('SIGKILL');
  await finished;

  receiver.answer = () => [500];
  expect((await workspace.json('webhook', 'deliver', '--now')).status).toBe(1);
  receiver.answer = () => [200];
  expect((await workspace.json('webhook', 'deliver')).lines).toEqual([]);
  expect((await workspace.json('webhook', 'deliver', '--now')).status).toBe(0);

  expect(receiver.requests.map(({ body }) => body)).toEqual(Array(3).fill(receiver.requests[0].body));
  expect((await workspace.json('webhook', 'log')).lines).toMatchObject([
    { attempt: 2, status: 200, outcome: 'delivered', name: 'mail.eml' },
    { attempt: 1, status: 500, outcome: 'retry' },
  ]);
});

test('410 disables an endpoint until it is retried, and remove forgets it', async () => {
  const { workspace, receiver } = await withOneEvent();
  receiver.answer = () => [410];
  await workspace.json('webhook', 'deliver');
  await workspace.json('add', workspace.write('later.txt', 'later'), '--no-text');
  expect((await workspace.json('webhook', 'list')).lines).toMatchObject([{ enabled: false, pending: 0, failed: 1 }]);

  receiver.answer = () => [200];
  expect((await workspace.json('webhook', 'retry', receiver.url)).lines).toEqual([{ queued: 1 }]);
  expect((await workspace.json('webhook', 'deliver')).lines).toMatchObject([{ outcome: 'delivered' }]);
  await workspace.json('webhook', 'remove', receiver.url);
  expect((await workspace.json('webhook', 'list')).lines).toEqual([]);
});

test.each([
  [['ftp://127.0.0.1/'], 2],
  [['https://user:hunter2@127.0.0.1/'], 2],
  [['https://127.0.0.1/', '--scheme', 'body'], 2],
  [['https://127.0.0.1/', '--client-id', 'alone'], 2],
  [['https://127.0.0.1/'], 1],
])('add refuses %j, and repeats no secret', async (args, expected) => {
  const workspace = new Workspace();
  const { status, stderr } = await workspace.json(
    'webhook',
    'add',
    ...args,
    '--secret-file',
    workspace.write('secret', 'hunter2 !'),
  );
  expect([status, stderr]).toEqual([expected, expect.not.stringContaining('hunter2')]);
});

import { expect, onTestFinished, test, vi } from 'vitest';
import { migrate } from '../../../../electron/engine/catalogue/migrations/migrate.ts';
import { openSqlite } from '../../../../electron/engine/catalogue/sqlite/open.ts';
import { listWebhooks } from '../../../../electron/engine/catalogue/webhooks.ts';
import { addWebhook, retryWebhook } from '../../../../electron/engine/operations/webhooks.ts';
import { deliverInBackground } from '../../../../electron/engine/webhooks/background.ts';
import { deliverEvents } from '../../../../electron/engine/webhooks/deliver.ts';
import { checkedUrl } from '../../../../electron/engine/webhooks/http.ts';
import { buildEml, buildMbox } from '../../../support/eml-fixture.ts';
import { openLibrary } from '../../../support/open-library.ts';
import { startReceiver, WEBHOOK_SECRET } from '../../../support/receiver.ts';

async function listening(answer) {
  const receiver = await startReceiver(answer);
  onTestFinished(receiver.close);
  return receiver;
}

async function subscribed(answer, settings = () => ({})) {
  const opened = openLibrary();
  const receiver = await listening(answer);
  const secretFile = opened.workspace.write('secret', WEBHOOK_SECRET);
  const defaults = { url: receiver.url, scheme: 'standard', header: null, secretFile, oauth: null, timeoutSeconds: 60 };
  addWebhook(opened.library, { ...defaults, ...settings(opened.workspace) });
  async function deliver(options) {
    const attempts = [];
    await deliverEvents(opened.library, { ...options, onAttempt: (attempt) => attempts.push(attempt) });
    return attempts;
  }
  return { ...opened, receiver, deliver };
}

/** Only the date stands still; timers and sockets stay real. */
function stopClock() {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date('2026-03-02T09:00:00Z') });
  onTestFinished(() => vi.useRealTimers());
}

const secondsUntilRetry = ({ at, retryAt }) => retryAt && (Date.parse(retryAt) - Date.parse(at)) / 1000;

test('it is retried after 30 seconds, doubling, seven times, then four times a day for three days, and can then be sent again', async () => {
  stopClock();
  const { store, deliver, library, receiver } = await subscribed(() => [503]);
  await store('a.txt', 'a');
  const attempts = await deliver();
  while (attempts.at(-1).retryAt) {
    vi.setSystemTime(Date.parse(attempts.at(-1).retryAt) - 1);
    expect(await deliver()).toEqual([]);
    vi.setSystemTime(Date.now() + 1);
    attempts.push(...(await deliver()));
  }
  expect(attempts.map(secondsUntilRetry)).toEqual([30, 60, 120, 240, 480, 960, 1920, ...Array(12).fill(21_600), null]);
  expect(await deliver({ now: true })).toEqual([]);

  receiver.answer = () => [200];
  retryWebhook(library, receiver.url);
  expect(await deliver()).toMatchObject([{ outcome: 'delivered', eventId: attempts[0].eventId }]);
});

test.each([
  ['600', 600],
  ['Mon, 02 Mar 2026 10:00:00 GMT', 3600],
  ['999999999', 86_400],
])('Retry-After: %s holds back all of an endpoint’s events', async (header, seconds) => {
  stopClock();
  const { add, deliver } = await subscribed(() => [429, { 'retry-after': header }]);
  await add([
    ['a.txt', 'a'],
    ['b.txt', 'b'],
  ]);
  expect((await deliver()).map(secondsUntilRetry)).toEqual([seconds]);
});

test('a bare 429 holds back all of an endpoint’s events, for longer each time', async () => {
  stopClock();
  const { add, deliver } = await subscribed(() => [429]);
  await add([
    ['a.txt', 'a'],
    ['b.txt', 'b'],
  ]);
  for (const seconds of [30, 60, 120]) {
    expect((await deliver()).map(secondsUntilRetry)).toEqual([seconds]);
    await add([['later.txt', `${seconds}`]]);
    expect(await deliver()).toEqual([]);
    vi.setSystemTime(Date.now() + seconds * 1000);
  }
});

test('the token server’s reason is passed on, without the secret', async () => {
  const reason = { error: 'invalid_client', error_description: 'The secret p&ss has expired.\r\nTrace: 7' };
  const issuer = await listening(({ headers }) => (headers.authorization ? [401, {}, JSON.stringify(reason)] : [400]));
  const { store, deliver } = await subscribed(undefined, (workspace) => ({
    oauth: { tokenUrl: issuer.url, clientId: 'desk', secretFile: workspace.write('client', 'p&ss'), scope: null },
  }));
  await store('a.txt', 'a');
  expect((await deliver())[0].message).toContain('invalid_client: The secret [secret] has expired. Trace: 7');
});

test('a redirect is not followed', async () => {
  const { store, deliver, receiver } = await subscribed(() => [307, { location: '/elsewhere' }]);
  await store('a.txt', 'a');
  expect(await deliver()).toMatchObject([{ outcome: 'retry', status: 307 }]);
  expect(receiver.requests.map(({ path }) => path)).toEqual(['/hook']);
});

test('a receiver that hangs times out, and is not waited for once for every event', async () => {
  const { add, deliver, library } = await subscribed(
    () => undefined,
    () => ({ timeoutSeconds: 0.2 }),
  );
  await add([1, 2, 3, 4, 5].map((number) => [`${number}.txt`, `${number}`]));
  expect(await deliver()).toMatchObject(
    Array(3).fill({ status: null, message: expect.stringContaining('did not answer') }),
  );
  expect(listWebhooks(library.catalogue)).toMatchObject([{ pending: 5 }]);
});

test('storing goes on while a delivery in the background hangs', async () => {
  const { store, library, receiver } = await subscribed(() => undefined);
  const stop = new AbortController();
  const running = deliverInBackground(library, { signal: stop.signal });
  await store('a.txt', 'a');
  await expect.poll(() => receiver.requests).toHaveLength(1);
  await store('b.txt', 'b');
  stop.abort();
  await running;
  expect(listWebhooks(library.catalogue)).toMatchObject([{ pending: 2 }]);
});

test('two deliverers at once send each event once', async () => {
  const { add, deliver, receiver } = await subscribed();
  await add([
    ['a.txt', 'a'],
    ['b.txt', 'b'],
    ['c.txt', 'c'],
  ]);
  await Promise.all([deliver(), deliver()]);
  expect(receiver.requests).toHaveLength(3);
});

test('a mailbox is one event, with its messages', async () => {
  const { store, deliver, receiver } = await subscribed();
  const [item, ...attachments] = await store(
    'old.mbox',
    buildMbox([buildEml({ subject: 'One' }), buildEml({ subject: 'Two' })]),
  );
  await deliver();
  expect(receiver.requests.map(({ body }) => JSON.parse(body).data)).toEqual([
    { item, attachments, attachmentCount: 2 },
  ]);
});

test('an item and its event commit together or not at all', async () => {
  const { add, library, workspace } = await subscribed();
  library.catalogue.database.exec(
    "CREATE TEMP TRIGGER refuse BEFORE INSERT ON outbox BEGIN SELECT RAISE(ABORT, 'refused'); END",
  );
  expect(await add([['a.txt', 'a']])).toMatchObject([{ outcome: 'failed' }]);
  expect([[...library.items.newestFirst()], workspace.visibleFiles()]).toEqual([[], []]);
});

test.each([
  ['Basic authentication', ({ headers }) => headers.authorization === `Basic ${btoa('desk:p%26ss')}`],
  ['the form', ({ body }) => body.endsWith('client_id=desk&client_secret=p%26ss')],
])('a token got with %s is cached until it expires, and renewed once on 401', async (_, isAuthentic) => {
  stopClock();
  let issued = 0;
  const issuer = await listening((request) =>
    isAuthentic(request) ? [200, {}, JSON.stringify({ access_token: `token-${++issued}`, expires_in: 60 })] : [401],
  );
  const { store, deliver, receiver } = await subscribed(undefined, (workspace) => ({
    oauth: { tokenUrl: issuer.url, clientId: 'desk', secretFile: workspace.write('client', 'p&ss\n'), scope: 'mail' },
  }));
  const storeAndDeliver = (text) => store('a.txt', text).then(() => deliver());

  await storeAndDeliver('first');
  await storeAndDeliver('cached');
  vi.setSystemTime(Date.now() + 60_000);
  await storeAndDeliver('expired');
  receiver.answer = () => [401];
  expect(await storeAndDeliver('refused')).toMatchObject([{ outcome: 'retry', status: 401 }]);
  expect(receiver.requests.map(({ headers }) => headers.authorization)).toEqual(
    [1, 1, 2, 2, 3].map((number) => `Bearer token-${number}`),
  );
  expect(issuer.requests[0].body).toBe('grant_type=client_credentials&scope=mail');
});

test('plain http is for loopback only', () => {
  for (const host of ['localhost:8080', '127.0.0.9', '[::1]'])
    expect(checkedUrl(`http://${host}`)).toBe(`http://${host}/`);
  for (const host of ['hooks.invalid', '127.0.0.1.invalid', 'localhost.invalid'])
    expect(() => checkedUrl(`http://${host}`)).toThrow(/https/);
});

test('the migration adds the outbox, whose rows go with their endpoint', () => {
  const database = openSqlite(':memory:', {});
  migrate(database, 3);
  migrate(database, 4);
  database.exec(`
    INSERT INTO webhooks VALUES ('hook', 'url', 'standard', NULL, 'secret', NULL, 15, 1);
    INSERT INTO outbox VALUES (1, 'event', 'hook', 'name', 'pending', 0, 0, '{}');
    INSERT INTO webhook_attempts VALUES (1, 1, '', 1, 500, 'retry', NULL, '');
    DELETE FROM webhooks`);
  expect(
    database.prepare('SELECT (SELECT count(*) FROM outbox) + (SELECT count(*) FROM webhook_attempts)').pluck().get(),
  ).toBe(0);
});

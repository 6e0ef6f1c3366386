import { afterAll, beforeEach, expect, test, vi } from 'vitest';
import { exportItems } from '../../../../electron/engine/archives/export/export.ts';
import { importArchive } from '../../../../electron/engine/archives/import/import.ts';
import { openLibrary } from '../../../support/open-library.ts';
import { startS3 } from '../../../support/s3-server.ts';

/** Pauses take no time, and move this clock instead. */
const clock = vi.hoisted(() => ({ now: 0 }));
vi.mock('node:timers/promises', async (original) => ({
  ...(await original()),
  async setTimeout(milliseconds, _, { signal } = {}) {
    signal?.throwIfAborted();
    clock.now += milliseconds;
  },
}));

const FORMATS = ['zip', 'folder', 'bagit'];
const s3 = await startS3();
for (const [name, value] of Object.entries(s3.env)) vi.stubEnv(name, value);
beforeEach(() => {
  s3.reset();
  clock.now = 0;
});
afterAll(() => s3.close());

async function desk(text = 'minutes') {
  const { library, store } = openLibrary();
  const items = await store('minutes.txt', text);
  const send = (format, job = {}) => exportItems(library, { destination: 's3://records/desk', format }, job);
  return { items, send };
}

async function imported() {
  const { library } = openLibrary();
  await importArchive(library, 's3://records/desk', { onResult() {} });
  return [...library.items.newestFirst()];
}

const makesObject = ({ headers }) => 'if-none-match' in headers;

function loseFirstReplies() {
  const seen = new Set();
  s3.fault = (request) => (makesObject(request) && seen.size < seen.add(request.key).size ? 'lose-reply' : undefined);
}

const EVERY_CASE = FORMATS.flatMap((format) => [false, true].map((isWriteOnly) => ({ format, isWriteOnly })));

test.each(EVERY_CASE)('$format, write-only $isWriteOnly: it is written once and never over', async (given) => {
  const [first, second] = [await desk(), await desk('other')];
  s3.isWriteOnly = given.isWriteOnly;
  await first.send(given.format);
  await expect(second.send(given.format)).rejects.toMatchObject({ code: 'exists' });
  s3.isWriteOnly = false;
  expect(await imported()).toEqual(first.items);
});

test.each(EVERY_CASE)('$format, write-only $isWriteOnly: a lost reply is not "already exists"', async (given) => {
  const { items, send } = await desk();
  s3.isWriteOnly = given.isWriteOnly;
  loseFirstReplies();
  await send(given.format);
  expect(s3.requests.filter(makesObject)).toHaveLength(s3.objects.size * 2);
  s3.isWriteOnly = false;
  expect(await imported()).toEqual(items);
});

test.each([
  ['zip', true],
  ['zip', false],
  ['folder', false],
])('%s, write-only %s: a lost reply does not hide that another took the name', async (format, isWriteOnly) => {
  s3.isWriteOnly = isWriteOnly;
  s3.fault = (request) => {
    if (!makesObject(request) || s3.objects.size > 0) return undefined;
    s3.put(request.key, 'theirs');
    return 'lose-reply';
  };
  await expect((await desk()).send(format)).rejects.toMatchObject({ code: 'exists' });
  expect([...s3.objects.values()].map(({ bytes }) => `${bytes}`)).toEqual(['theirs']);
});

test('each request of an export and an import rides out more than a minute of 503', async () => {
  const { items, send } = await desk();
  let busyUntil = null;
  s3.fault = () => {
    busyUntil ??= clock.now + 70_000;
    if (clock.now < busyUntil) return [503, 'SlowDown'];
    busyUntil = null;
  };
  await send('zip');
  expect(await imported()).toEqual(items);
  expect(clock.now).toBeGreaterThan(5 * 70_000);
});

test('a server that stays busy is given up on, and the wait can be cancelled', async () => {
  const { send } = await desk();
  s3.fault = () => [503, 'SlowDown'];
  await expect(send('zip')).rejects.toThrow(/answered 503/);
  expect(clock.now).toBeLessThan(150_000);

  const stop = new AbortController();
  s3.reset().fault = () => stop.abort() ?? [503, 'SlowDown'];
  await expect(send('zip', { signal: stop.signal })).rejects.toMatchObject({ code: 'cancelled' });
  expect(s3.requests).toHaveLength(1);
});

test('an archive in Glacier is named as such, and its name counts as taken', async () => {
  const { send } = await desk();
  await send('zip');
  s3.objects.get('desk').isArchived = true;
  await expect(imported()).rejects.toThrow(/s3:\/\/records\/desk: .*Glacier.*Restore it/);
  await expect(send('zip')).rejects.toMatchObject({ code: 'exists' });
});

import { expect, test } from 'vitest';
import { LARGE_BATCH } from '../../../electron/engine/v8-tuning.ts';
import { noise } from '../../support/blob-fixture.ts';
import { buildEml } from '../../support/eml-fixture.ts';
import { Workspace } from '../../support/workspace.ts';

// After a full collection V8 says by what factor it lets the heap grow until the next.
const HEAP_WATCHER = `
  if (require('node:worker_threads').isMainThread) process.on('exit', () => {
    for (const flag of ['--expose-gc', '--trace-gc-verbose']) require('node:v8').setFlagsFromString(flag);
    require('node:vm').runInNewContext('gc()');
  });`;

const THREAD_WATCHER = `
  require('node:os').availableParallelism = () => 16;
  const threads = require('node:worker_threads');
  threads.Worker = class extends threads.Worker {
    constructor(file, options) {
      super(file, options);
      const [name] = require('node:path').basename(file).split('.');
      console.log('thread', name, 'starts');
      this.on('exit', () => console.log('thread', name, 'ends'));
    }
  };`;

// As each message is done, the unpacking thread says how many megabytes of buffers it has, dead or alive.
const BUFFER_WATCHER = `
  const { parentPort } = require('node:worker_threads');
  const post = parentPort?.postMessage.bind(parentPort);
  if (post) parentPort.postMessage = (reply, ...rest) => {
    const megabytes = Math.round(require('node:v8').getHeapStatistics().external_memory / 1e6);
    if (reply.staged) require('node:fs').writeSync(1, 'buffers ' + megabytes + '\\n');
    post(reply, ...rest);
  };`;

const GROWS_BY_HALF = /\[HeapController] Limit: .* \(1\.5\)/;

async function addBatch(watcher: string, { flags = [], count = LARGE_BATCH, bytesOf = (index) => `${index} boxes` }) {
  const workspace = new Workspace();
  for (let index = 0; index < count; index++) {
    const attachments = [{ name: 'order.txt', bytes: bytesOf(index) }];
    workspace.write(`mail/${index}.eml`, buildEml({ subject: `Order ${index}`, attachments }));
  }
  const env = workspace.preloading(watcher);
  const { status, stdout, stderr } = await workspace.run(['add', 'mail', ...flags], { env });
  expect([status, stderr]).toEqual([0, '']);
  return stdout;
}

async function threadEvents(batch) {
  return (await addBatch(THREAD_WATCHER, batch)).match(/(?<=^thread )(stage|text) \w+/gm);
}

test('in a large batch of mail the heap may grow by only a half between collections', async () => {
  expect(await addBatch(HEAP_WATCHER, { flags: ['--no-text'] })).toMatch(GROWS_BY_HALF);
});

test('on many cores two threads unpack a large batch, and both end before its text is read', async () => {
  const events = await threadEvents({});
  expect(events).toEqual(['stage starts', 'stage starts', 'stage ends', 'stage ends', 'text starts', 'text ends']);
});

test('so does the thread that unpacked one very large message, but not one that unpacked a small one', async () => {
  const large = await threadEvents({ count: 1, bytesOf: () => noise(9_000_000) });
  expect(large).toEqual(['stage starts', 'stage ends', 'text starts', 'text ends']);
  expect(await threadEvents({ count: 1 })).toEqual(['stage starts', 'text starts', 'text ends', 'stage ends']);
});

test('the buffers of large messages do not pile up in the thread that unpacks them', async () => {
  const photo = noise(2_500_000);
  const sizes = (await addBatch(BUFFER_WATCHER, { flags: ['--no-text'], bytesOf: () => photo })).match(
    /(?<=buffers )\d+/g,
  );
  expect(sizes).toHaveLength(LARGE_BATCH);
  expect(Math.max(...sizes)).toBeLessThan(50);
});

import { setImmediate } from 'node:timers/promises';
import { MessageChannel } from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CHUNK_BYTES, collect } from '../../../electron/engine/bytes/content.ts';
import { receive } from '../../../electron/ole/receiver.ts';
import { Sender } from '../../../electron/ole/sender.ts';

const OPTIONS = { label: 'What you dropped', silenceMilliseconds: 600_000 };

function connect(open, hold) {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  return { transfer: receive(port1, OPTIONS), sent: new Sender(port2, hold).send(open) };
}

const listing = (names, missing = 0) => ({ files: names.map((name, index) => ({ index, name })), missing });
const offering = (files, missing) => () => ({
  descriptor: listing(Object.keys(files), missing),
  contents: ({ name }) => files[name](),
});

async function outcomes(transfer) {
  const seen = [];
  for await (const { name, message, chunks } of transfer) {
    seen.push([name, message ?? (await collect(chunks).then(String, (error) => error.message))]);
  }
  return seen;
}

function endless() {
  const stream = {
    read: 0,
    closed: false,
    *chunks() {
      try {
        for (const chunk = Buffer.alloc(CHUNK_BYTES); ; yield chunk) stream.read++;
      } finally {
        stream.closed = true;
      }
    },
  };
  return stream;
}

test('files arrive in order although their chunks are only lent', async () => {
  function* lent() {
    const buffer = Buffer.alloc(2);
    for (const letter of 'abc') yield buffer.fill(letter);
  }
  const { transfer, sent } = connect(offering({ 'a.txt': lent, 'empty.txt': () => [], 'b.txt': lent }));
  expect(await outcomes(transfer)).toEqual([
    ['a.txt', 'aabbcc'],
    ['empty.txt', ''],
    ['b.txt', 'aabbcc'],
  ]);
  expect(await sent).toBe(true);
});

test('a file that fails, at once or midway, is named and does not stop the next', async () => {
  const files = {
    'a.pdf'() {
      throw new Error('access was denied');
    },
    *'b.pdf'() {
      yield Buffer.from('half');
      throw new Error('the disk failed');
    },
    'c.txt': () => [Buffer.from('whole')],
  };
  const { transfer, sent } = connect(offering(files, 2));
  expect(await outcomes(transfer)).toEqual([
    ['a.pdf', expect.stringMatching(/^a\.pdf could not be read: access was denied\. Try again/)],
    ['b.pdf', expect.stringContaining('b.pdf could not be read: the disk failed.')],
    ['c.txt', 'whole'],
    ['What you dropped', expect.stringContaining('announced 2 more than it listed')],
  ]);
  expect(await sent).toBe(false);
});

test('a source that cannot be opened fails under the label', async () => {
  const { transfer } = connect(() => {
    throw new Error('the clipboard is locked');
  });
  expect(await outcomes(transfer)).toEqual([['What you dropped', expect.stringContaining('the clipboard is locked')]]);
});

test('the source is kept until the receiver has finished with its paths', async () => {
  const { transfer, sent } = connect(() => ({ paths: ['C:\\a.eml'] }));
  const finished = vi.fn();
  void sent.then(finished);
  expect((await transfer.next()).value).toEqual({ kind: 'paths', paths: ['C:\\a.eml'] });
  for (let turn = 0; turn < 20; turn++) await setImmediate();
  expect(finished).not.toHaveBeenCalled();
  await transfer.next();
  expect(await sent).toBe(true);
});

test('a stream is read only a little ahead, and giving it up closes it and moves on', async () => {
  const stream = endless();
  const { transfer } = connect(offering({ 'video.mp4': stream.chunks, 'next.txt': () => [Buffer.from('next')] }));
  let taken = 0;
  for await (const _ of (await transfer.next()).value.chunks) {
    for (let turn = 0; turn < 10; turn++) await setImmediate();
    expect(stream.read).toBeLessThanOrEqual(taken + 4);
    if (++taken === 20) break;
  }
  expect(await outcomes(transfer)).toEqual([['next.txt', 'next']]);
  expect(stream.closed).toBe(true);
});

test('a held drop is read as far as there is room, and only then released', async () => {
  const stream = endless();
  const readAtRelease = await new Promise((resolve) => {
    connect(offering({ a: stream.chunks }), { byteCount: 9 * CHUNK_BYTES, release: () => resolve(stream.read) });
  });
  expect(readAtRelease).toBe(9);
});

test('when the receiver leaves, the open file is closed and no other is asked for', async () => {
  const [stream, never] = [endless(), vi.fn()];
  const { transfer, sent } = connect(offering({ a: stream.chunks, b: never }));
  for await (const _ of transfer) break;
  expect(await sent).toBe(false);
  expect(stream.closed).toBe(true);
  expect(never).not.toHaveBeenCalled();
});

test.for([
  ['dies', (port) => port.close(), 'stopped unexpectedly'],
  ['falls silent', () => vi.advanceTimersByTime(OPTIONS.silenceMilliseconds), 'stopped answering'],
])('when the sender %s midway, that file and the rest are reported', async ([, lose, reason]) => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  const { port1, port2 } = new MessageChannel();
  port2.postMessage({ type: 'descriptor', descriptor: listing(['a.msg', 'b.msg']) });
  port2.postMessage({ type: 'chunk', bytes: Uint8Array.of(1) });
  port2.once('message', () => lose(port2));
  expect(await outcomes(receive(port1, OPTIONS))).toEqual([
    ['a.msg', expect.stringContaining(reason)],
    ['b.msg', expect.stringContaining(reason)],
  ]);
});

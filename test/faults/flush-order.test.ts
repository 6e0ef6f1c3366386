import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { noise } from '../support/blob-fixture.ts';
import { buildMsg } from '../support/msg-fixture.ts';
import { Workspace } from '../support/workspace.ts';
import { CAN_INJECT } from './injector.ts';

/** Each call with the lines on which it began and ended, since strace splits calls that overlap. */
function callsIn(trace) {
  const calls = [];
  const pending = new Map();
  for (const [line, entry] of trace.split('\n').entries()) {
    const [, thread, text] = /^(\d+) +(.*)/.exec(entry) ?? [];
    if (text?.startsWith('<...')) pending.get(thread).ended = line;
    else if (text) pending.set(thread, calls[calls.push({ text, began: line, ended: line }) - 1]);
  }
  return calls;
}

test.runIf(CAN_INJECT).each([
  [
    'offer.msg',
    buildMsg({ attachments: [{ name: 'Earlier', message: { attachments: [{ name: 'a.txt', bytes: 'a' }] } }] }),
  ],
  ['large.bin', noise(9 * 2 ** 20)],
])('%s is flushed in order: files, folders, the catalogue, and only then the report', async (name, bytes) => {
  const workspace = new Workspace();
  const traced = 'trace=fsync,fdatasync,write,pwrite64,/^rename,/^link';
  const prefix = ['strace', '-f', '-y', '-s', '500', '-e', traced, '-o', workspace.path('trace')];
  await workspace.run(['add', workspace.write(name, bytes), '--no-text', '--json'], {
    prefix,
    env: { UV_USE_IO_URING: '0' },
  });
  const calls = callsIn(readFileSync(workspace.path('trace'), 'utf8'));
  const items = await workspace.items();

  /** The first call of this kind that mentions `text` and begins after `earlier` has ended. */
  function next(earlier, kind, text) {
    const call = calls.find((call) => call.began > earlier.ended && kind.test(call.text) && call.text.includes(text));
    expect(call, `${kind} with ${text} after ${earlier.text}`).toBeDefined();
    return call;
  }
  const flushAfter = (earlier, path) => next(earlier, /^f(data)?sync/, `<${path}>`);
  const last = (some) => some.reduce((latest, call) => (call.ended > latest.ended ? call : latest));
  const start = { ended: -1, text: 'the start' };

  const place = `${workspace.library}/${items[0].path.split('/').slice(0, 3).join('/')}`;
  const claim = next(start, /^(rename|link)/, `"${place}"`);
  const staged = /"(.*?)"/.exec(claim.text)[1];
  const files = items.map(({ path }) => `${workspace.library}/${path}`.replace(place, staged));
  const filesFlushed = last(files.map((file) => flushAfter(start, file)));
  const folders = files.map(posix.dirname).filter((folder) => folder.startsWith(staged));
  const stagedFlushed = last([filesFlushed, ...folders.map((folder) => flushAfter(filesFlushed, folder))]);
  const journalFlushed = flushAfter(
    next(stagedFlushed, /^f(data)?sync/, '/journal/'),
    `${workspace.library}/.intray/journal`,
  );
  expect(journalFlushed.ended).toBeLessThan(claim.began);

  const month = posix.dirname(place);
  const named = last([month, posix.dirname(month), workspace.library].map((folder) => flushAfter(claim, folder)));
  const log = `${workspace.library}/.intray/catalogue.sqlite-wal`;
  const firstLogWrite = next(claim, /^pwrite/, `<${log}>`);
  expect(named.ended).toBeLessThan(firstLogWrite.began);
  next(flushAfter(firstLogWrite, log), /^write\(1</, items[0].id);
});

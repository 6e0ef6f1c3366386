import { readdirSync, readFileSync, statSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { log, logTail } from '../../../electron/engine/log.ts';
import { Engine } from '../../../electron/engine/operations/engine.ts';
import { openLibrary } from '../../support/open-library.ts';
import { Workspace } from '../../support/workspace.ts';

function ownLog() {
  const workspace = new Workspace();
  vi.stubEnv('INTRAY_LOG', workspace.path('log/intray.log'));
  onTestFinished(() => vi.unstubAllEnvs());
  return workspace;
}

test('an entry has the stack, the code and the cause, but no message', () => {
  ownLog();
  const cause = Object.assign(new RangeError('walnut'), { code: 'EIO', syscall: 'read', path: '/home/walnut' });
  log('it failed', new Error('walnut\n    at walnut (walnut.msg:1:1)', { cause }));
  log('it failed again', 'walnut');
  expect(logTail(100)).toMatch(/it failed: Error\n +at log\.test\.ts:\d+:\d+.*caused by RangeError EIO read/s);
  expect(logTail(100)).not.toMatch(/walnut|\//);
});

test('the log stays within 1 MiB and a little', () => {
  const path = ownLog().path('log');
  for (let index = 0; index < 4000; index++) log(`event ${index}`, new Error());
  const sizes = readdirSync(path).map((name) => statSync(`${path}/${name}`).size);
  expect(sizes.map((size) => size < 520 * 1024)).toEqual([true, true]);
  expect(logTail(20)).toContain('event 3999');
});

test('the command line and its threads log their failures without a word of the user’s', async () => {
  const workspace = ownLog();
  const key = workspace.write('walnut.key', 'walnut');
  await workspace.json('add', 'walnut.txt', workspace.write('walnut.msg', 'walnut'));
  await workspace.json('add', 'walnut.txt', '--key-file', key);
  await workspace.json('list', '--library', 'walnut');
  const text = readFileSync(workspace.path('log/intray.log'), 'utf8');
  for (const entry of ['ENOENT', 'unpacking failed', 'add failed: Error bad-key', 'list failed'])
    expect(text).toContain(entry);
  expect(text).not.toContain('walnut');
  expect(text).not.toContain(workspace.folder);
});

test('background reading says once that it failed, and goes on when it can', async () => {
  const { library, store } = openLibrary();
  await store('a.txt', 'rosewood');
  library.catalogue.database.exec(
    "CREATE TRIGGER refuse BEFORE UPDATE ON unread_texts BEGIN SELECT RAISE(ABORT, 'no'); END",
  );
  const [engine, stop, reports] = [new Engine(library.root), new AbortController(), []];
  const running = engine.run('background', undefined, {
    signal: stop.signal,
    onReport: (report) => reports.push(report),
  });
  await expect.poll(() => reports).toHaveLength(1);
  library.catalogue.database.exec('DROP TRIGGER refuse');
  await expect.poll(async () => [...(await engine.run('list', { query: 'rosewood' }))]).toHaveLength(1);
  stop.abort();
  await running;
  await engine.close();
  expect(reports).toEqual([{ type: 'notice', isTrouble: true, text: expect.stringContaining('keeps trying') }]);
});

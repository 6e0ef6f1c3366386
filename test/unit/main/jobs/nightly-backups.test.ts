import { EventEmitter } from 'node:events';
import { mkdirSync, readdirSync, renameSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Engine } from '../../../../electron/engine/operations/engine.ts';
import { Activity } from '../../../../electron/main/jobs/activity.ts';
import { NightlyBackups } from '../../../../electron/main/jobs/nightly-backups.ts';
import { openSettings } from '../../../../electron/main/settings/settings.ts';
import { desk, spoil } from '../../../support/archives.ts';

/** The real engine and settings file, in this process, under a clock that the test turns. */
async function office() {
  const { workspace, library, store } = desk();
  const [item] = await store('a.txt', 'contract');
  vi.useFakeTimers({ toFake: ['Date', 'setInterval'], now: new Date(2026, 2, 2, 9) });
  const engine = new Engine(workspace.library);
  onTestFinished(() => vi.useRealTimers() && engine.close());
  const folder = workspace.path('backups');
  mkdirSync(folder);

  const app = { folder, workspace, file: library.absolute(item.path), warnings: [], beforeCall: () => {} };
  const settled = () => expect.poll(() => app.backups.describe().isRunning, { interval: 5 }).toBe(false);
  return Object.assign(app, {
    async start() {
      const now = Date.now();
      vi.clearAllTimers(); // This also turns the clock back.
      vi.setSystemTime(now);
      const supervisor = Object.assign(new EventEmitter(), {
        state: { status: 'ready', root: workspace.library },
        call(name, input, options) {
          app.beforeCall(name, input);
          return engine.run(name, input, options);
        },
      });
      app.activity = new Activity();
      app.backups = new NightlyBackups(supervisor, app.activity, openSettings(workspace.path('profile')));
      app.backups.on('warning', (text) => app.warnings.push(text));
      supervisor.emit('state');
      await settled();
    },
    async turnOn(keep = 7) {
      await app.start();
      app.backups.setOptions({ hour: 2, keep });
      app.backups.setFolder(folder);
      await settled();
    },
    /** In March, and a minute passes. */
    async at(day, hour) {
      vi.setSystemTime(new Date(2026, 2, day, hour));
      vi.advanceTimersByTime(60_000);
      await settled();
    },
    written: () =>
      readdirSync(folder)
        .map((name) => /03-(\d\d \d\d)/.exec(name)?.[1] ?? name)
        .sort(),
    lastGood: () => basename(app.backups.describe().lastGood.path),
  });
}

test('one backup at once, one each night, and one to catch up after days off', async () => {
  const app = await office();
  await app.turnOn();
  for (const [day, hour] of [
    [2, 23],
    [3, 1],
    [3, 2],
    [3, 3],
    [3, 23],
  ])
    await app.at(day, hour);
  await app.start();
  expect(app.written()).toEqual(['02 09', '03 02']);

  vi.setSystemTime(new Date(2026, 2, 9, 8));
  await app.start();
  await app.at(9, 9);
  expect(app.written()).toEqual(['02 09', '03 02', '09 08']);
  expect(await desk().import(app.backups.describe().lastGood.path)).toMatchObject({ stored: 1, failed: 0 });

  app.backups.setFolder(null);
  await app.at(10, 9);
  expect([app.written().length, app.warnings]).toEqual([3, []]);
});

test('a folder that is away is reported once, and tried every hour', async () => {
  const app = await office();
  await app.turnOn();
  renameSync(app.folder, `${app.folder}-away`);
  for (const hour of [2, 4, 6]) await app.at(3, hour);
  expect(app.warnings).toEqual([expect.stringMatching(/^The backup failed.*There is no folder/)]);
  expect([app.backups.describe().trouble, app.activity.snapshot().counts.failed]).toEqual([app.warnings[0], 1]);
  expect(app.lastGood()).toContain('03-02');

  renameSync(`${app.folder}-away`, app.folder);
  await app.at(3, 8);
  expect([app.written(), app.backups.describe().trouble]).toEqual([['02 09', '03 08'], null]);
});

test('old backups go, but never the last good one or a file that it did not write', async () => {
  const app = await office();
  app.workspace.write('backups/Intray by hand.zip', 'mine');
  await app.turnOn(2);
  for (const day of [3, 4]) await app.at(day, 2);
  expect(app.written()).toEqual(['03 02', '04 02', 'Intray by hand.zip']);

  spoil(app.file);
  for (const day of [5, 6, 7]) await app.at(day, 2);
  expect(app.written()).toEqual(['04 02', '06 02', '07 02', 'Intray by hand.zip']);
  await app.start();
  expect(app.lastGood()).toContain('03-04');
  expect(app.backups.describe().trouble).toContain('lacks 1 damaged file');
});

test('a backup that does not read back is not good, and deletes nothing', async () => {
  const app = await office();
  await app.turnOn(1);
  app.beforeCall = (name, { source }) => name === 'verify-archive' && spoil(source, 46);
  await app.at(3, 2);
  expect(app.warnings).toEqual([expect.stringContaining('damaged when it was read back')]);
  expect([app.written(), app.lastGood()]).toEqual([['02 09', '03 02'], expect.stringContaining('03-02')]);
});

test('a cancelled backup waits for the next night', async () => {
  const app = await office();
  await app.turnOn();
  app.beforeCall = () => app.activity.cancel(app.activity.snapshot().jobs[0].id);
  await app.at(3, 9);
  app.beforeCall = () => {};
  for (const [day, hour] of [
    [3, 15],
    [4, 2],
  ])
    await app.at(day, hour);
  expect([app.written(), app.warnings]).toEqual([['02 09', '04 02'], []]);
});

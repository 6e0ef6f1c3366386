import { expect, test } from 'vitest';
import { Arrivals } from '../../../../electron/engine/watch/arrivals.ts';

const FILE = { path: 'scan.pdf', size: 1, modified: 1, changed: 1 };

function watching() {
  const arrivals = new Arrivals({ settleMs: 5000, retryMs: 10_000 });
  const isDue = (time, changes = {}) => arrivals.update([{ ...FILE, ...changes }], time, time).length > 0;
  return { arrivals, isDue };
}

test.each(['size', 'modified', 'changed'])('a file is due once its %s has stayed the same for a while', (field) => {
  const { isDue } = watching();
  expect([isDue(0), isDue(4999)]).toEqual([false, false]);
  expect([5000, 9999, 10_000].map((time) => isDue(time, { [field]: 2 }))).toEqual([false, false, true]);
});

test('a failure is tried again ever later, but within the hour, and soon once the file changes', () => {
  const { arrivals, isDue } = watching();
  isDue(0);
  for (const wait of [10, 20, 40, 80, 160, 320, 640, 1280, 2560, 3600, 3600]) {
    arrivals.postpone(FILE.path, 0);
    expect([isDue(wait * 1000 - 1), isDue(wait * 1000)]).toEqual([false, true]);
  }
  expect([isDue(0, { size: 2 }), isDue(5000, { size: 2 })]).toEqual([false, true]);
});

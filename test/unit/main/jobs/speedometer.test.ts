import { expect, test } from 'vitest';
import { Speedometer } from '../../../../electron/main/jobs/speedometer.ts';

test('it says nothing until it has two samples that are far enough apart', () => {
  const speed = new Speedometer();
  speed.record(100, 0);
  speed.record(900, 10);
  expect([speed.perSecond, speed.secondsFor(1000)]).toEqual([null, null]);
  speed.record(600, 500);
  expect([speed.perSecond, speed.secondsFor(3000)]).toEqual([1000, 3]);
});

test('it forgets a fast start', () => {
  const speed = new Speedometer();
  speed.record(0, 0);
  for (let second = 1; second <= 10; second += 1) speed.record(1e6 + second * 50, second * 1000);
  expect(speed.perSecond).toBe(50);
});

test('it starts afresh when the count does', () => {
  const speed = new Speedometer();
  for (const [done, time] of [
    [0, 0],
    [5000, 1000],
    [0, 2000],
    [20, 3000],
  ])
    speed.record(done, time);
  expect(speed.perSecond).toBe(20);
});

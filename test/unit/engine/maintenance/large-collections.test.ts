import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { ENTRIES_IN_MEMORY, LargeMap } from '../../../../electron/engine/catalogue/sqlite/large-map.ts';
import { LargeList } from '../../../../electron/engine/maintenance/rescan/collections/large-list.ts';

const upTo = (length) => Array.from({ length }, (_, number) => number);

test.each([0, 999, 1000, 2001])('a list of %i values is read forwards, backwards and while it grows', (length) => {
  const list = new LargeList();
  onTestFinished(() => list.clear());
  if (length > 0) list.push(0);
  const met = [];
  for (const number of list) {
    met.push(number);
    if (number + 1 < length) list.push(number + 1);
  }
  expect([list.size, met, [...list], [...list.reversed()].reverse()]).toEqual([length, ...Array(3).fill(upTo(length))]);
});

test('a map answers alike for the entries that fit in memory and those that do not', () => {
  const map = new LargeMap();
  onTestFinished(() => map.clear());
  const filling = ENTRIES_IN_MEMORY - 3;
  for (const number of upTo(filling)) map.set(`filling ${number}`, null);
  const keys = [...'abcdefgh'];
  const model = new Map();
  const steps = fc.tuple(fc.constantFrom(...keys), fc.constantFrom('odd', 'even', 'deleted'));

  for (const [value, [key, group]] of fc.sample(steps, 400).entries()) {
    model.delete(key);
    if (group === 'deleted') map.delete(key);
    else map.set(key, model.set(key, { value, group }).get(key), group);
    expect(map.size).toBe(filling + model.size);
    expect(keys.map((one) => [map.has(one), map.get(one)])).toEqual(
      keys.map((one) => [model.has(one), model.get(one)]),
    );
    expect(new Set(map.values('odd'))).toEqual(new Set([...model.values()].filter((entry) => entry.group === 'odd')));
  }
  expect(new Set([...map.values()].filter(Boolean))).toEqual(new Set(model.values()));
});

test('a map keeps the order of its entries, also where memory has room again', () => {
  const map = new LargeMap();
  onTestFinished(() => map.clear());
  const numbers = upTo(ENTRIES_IN_MEMORY + 5);
  for (const number of numbers) {
    map.set(String(number), number, 'all');
    if (number > ENTRIES_IN_MEMORY) map.delete(String(number - ENTRIES_IN_MEMORY - 1));
  }
  expect([[...map.values()], [...map.values('all')]]).toEqual([numbers.slice(4), numbers.slice(4)]);
});

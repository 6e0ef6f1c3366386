import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Mask } from '../../../../../electron/engine/catalogue/search/mask.ts';

const LAST = 127;
const numbers = fc
  .uniqueArray(fc.nat(LAST), { size: 'max', maxLength: LAST })
  .map((some) => some.sort((a, b) => a - b));

function maskOf(some) {
  const mask = Mask.upTo(LAST);
  for (const number of some) mask.add(number);
  return mask;
}

test('masks combine and count as sets do', () => {
  fc.assert(
    fc.property(numbers, numbers, (first, second) => {
      const onlyFirst = first.filter((each) => !second.includes(each));
      const lessSecond = maskOf(first);
      for (const number of second) lessSecond.delete(number);
      expect(maskOf(first).size).toBe(first.length);
      expect([...lessSecond]).toEqual(onlyFirst);
      expect([...maskOf(first).intersect(maskOf(second))]).toEqual(first.filter((each) => second.includes(each)));
      expect([...maskOf(first).intersect(maskOf(second).invert())]).toEqual(onlyFirst);
      expect(maskOf(first).unite(maskOf(second))).toEqual(maskOf([...first, ...second]));
    }),
  );
});

test('a mask tells of every number, and of its neighbours', () => {
  fc.assert(
    fc.property(numbers, (some) => {
      const mask = maskOf(some);
      const all = [...Array(LAST + 2).keys()];
      expect(all.filter((number) => mask.has(number))).toEqual(some);
      expect(all.map((end) => mask.countBelow(end))).toEqual(
        all.map((end) => some.filter((each) => each < end).length),
      );
      expect([...mask.toBytes()]).toEqual(all.slice(0, -1).map((number) => Number(some.includes(number))));
      expect(all.map((number) => [mask.below(number), mask.above(number)])).toEqual(
        all.map((number) => [some.findLast((each) => each < number) ?? -1, some.find((each) => each > number) ?? -1]),
      );
    }),
  );
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { numbersIn } from '../../../../../electron/engine/catalogue/chosen.ts';
import {
  intersect,
  invert,
  maskUpTo,
  pack,
  sizeOf,
  unite,
  unpack,
} from '../../../../../electron/engine/catalogue/search/masks.ts';

const LAST = 100;
const numbers = fc
  .uniqueArray(fc.nat(LAST), { size: 'max', maxLength: LAST })
  .map((some) => some.sort((a, b) => a - b));

function maskOf(some) {
  const mask = maskUpTo(LAST);
  for (const number of some) mask[number] = 1;
  return mask;
}

test('masks combine, count and pack as sets do', () => {
  fc.assert(
    fc.property(numbers, numbers, (first, second) => {
      const listed = (mask) => [...numbersIn(mask)];
      expect(sizeOf(maskOf(first))).toBe(first.length);
      expect(listed(unpack(pack(maskOf(first))))).toEqual(first);
      expect(listed(intersect(maskOf(first), maskOf(second)))).toEqual(first.filter((each) => second.includes(each)));
      expect(listed(intersect(maskOf(first), invert(maskOf(second))))).toEqual(
        first.filter((each) => !second.includes(each)),
      );
      expect(unite(maskOf(first), maskOf(second))).toEqual(maskOf([...first, ...second]));
    }),
  );
});

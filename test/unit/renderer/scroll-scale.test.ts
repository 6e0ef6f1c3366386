import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ScrollScale } from '../../../renderer/list/scroll-scale.ts';

const VIEW = 600;
const TOP = { scrollTop: 0, skipped: 0 };
const lists = fc.integer({ min: VIEW, max: 2e9 });
const shares = fc.double({ min: 0, max: 1, noNaN: true });
const offsetOf = ({ scrollTop, skipped }) => scrollTop + skipped;

test('a list that fits is not scaled', () => {
  const scale = new ScrollScale(3_000_000, VIEW);
  expect(scale.height).toBe(3_000_000);
  expect(scale.moved(TOP, 1_500_000)).toEqual({ scrollTop: 1_500_000, skipped: 0 });
  expect(scale.positionOf(2_999_400)).toEqual({ scrollTop: 2_999_400, skipped: 0 });
});

test('every offset has a position within the element, from which a wheel moves pixel for pixel', () => {
  fc.assert(
    fc.property(lists, shares, fc.integer({ min: -2000, max: 2000 }), (height, share, wanted) => {
      const scale = new ScrollScale(height, VIEW);
      const offset = Math.round((height - VIEW) * share);
      const position = scale.positionOf(offset);
      expect(offsetOf(position)).toBe(offset);
      expect(scale.height).toBeLessThan(2 ** 25 / 8);

      const step = Math.max(-offset, Math.min(wanted, height - VIEW - offset));
      const scrollTop = position.scrollTop + step;
      expect(scrollTop).toBeGreaterThanOrEqual(0);
      expect(scrollTop).toBeLessThanOrEqual(scale.height - VIEW);
      expect(offsetOf(scale.moved(position, scrollTop))).toBe(offset + step);
    }),
  );
});

test('the thumb stands for the whole list, and shows its ends however it came there', () => {
  const scale = new ScrollScale(74_000_000, VIEW);
  const [lastTop, lastOffset] = [scale.height - VIEW, 74_000_000 - VIEW];
  expect(offsetOf(scale.moved(TOP, lastTop / 2))).toBe(lastOffset / 2);
  expect(offsetOf(scale.moved({ scrollTop: lastTop - 100, skipped: 5000 }, lastTop))).toBe(lastOffset);
  expect(scale.moved({ scrollTop: 100, skipped: 5000 }, 0)).toEqual(TOP);
});

test('a list that has shrunk skips no more than it has to spare', () => {
  const from = { scrollTop: 2_000_000, skipped: 30_000_000 };
  expect(new ScrollScale(3_000_000, VIEW).moved(from, from.scrollTop).skipped).toBe(0);
});

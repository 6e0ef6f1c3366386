import { expect, test } from 'vitest';
import { hasDarkGround } from '../../../../../electron/engine/text/scans/lighting.ts';

const SIDE = 600;

/** A white page, with a band that is black wherever `isInk` says. */
function pageWithBand(height, isInk) {
  const pixels = new Uint8Array(SIDE * SIDE).fill(255);
  for (let y = 0; y < height; y += 1) {
    for (let x = 0; x < 400; x += 1) if (isInk(x, y)) pixels[(y + 101) * SIDE + x + 100] = 0;
  }
  return { width: SIDE, height: SIDE, pixels };
}
const isWriting = (x, y) => y >= 5 && y < 35 && x % 16 < 4;

test.for([
  ['a band with light writing', true, 40, (x, y) => !isWriting(x, y)],
  ['such a band with specks', true, 40, (x, y) => !isWriting(x, y) && (x * 7 + y * 13) % 97 > 0],
  ['a row of heavy letters', false, 80, (x) => x % 50 < 42],
  ['a thick rule', false, 10, () => true],
])('whether %s is a dark ground: %s', ([, expected, height, isInk]) => {
  expect(hasDarkGround(pageWithBand(height, isInk))).toBe(expected);
});

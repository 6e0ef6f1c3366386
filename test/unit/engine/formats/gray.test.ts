import { expect, test } from 'vitest';
import { narrowed } from '../../../../electron/engine/formats/picture/gray.ts';

test('narrowing shares five pixels among four, row by row', () => {
  const rows = [
    [255, 255, 255, 255, 255, 9],
    [0, 0, 250, 0, 0, 9],
  ];
  expect(narrowed({ width: 6, height: 2, pixels: Uint8Array.from(rows.flat()) })).toEqual({
    width: 4,
    height: 2,
    pixels: Uint8Array.of(255, 255, 255, 255, 0, 100, 100, 0),
  });
});

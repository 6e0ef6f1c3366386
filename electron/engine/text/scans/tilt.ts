// Finds the direction of the lines on a page. Seen along them, the ink piles up in sharp bands.

import type { Gray, Point } from '../../formats/picture/gray.ts';

const INK = 160;
const MOST_POINTS = 20_000;
const BANDS = 700;
const DEGREE = Math.PI / 180;
/** Tesseract follows such lines by itself, and turning a picture blurs it. */
const SLIGHT_TILT = 0.75 * DEGREE;
/** Tables and frames have lines both ways, and most pages are upright. */
const SIDEWAYS_MARGIN = 3;

/** An even sample of the points at which ink begins or ends. Filled areas hardly count that way. */
export function inkEdges({ width, height, pixels }: Gray): Point[] {
  const step = Math.ceil(Math.max(width, height) / 2000);
  let [points, spacing, seen] = [[] as Point[], 1, 0];
  for (let y = step; y < height; y += step) {
    for (let x = step, at = y * width + x; x < width; x += step, at += step) {
      const isInk = (pixels[at] ?? 0) < INK;
      if (isInk === (pixels[at - step] ?? 0) < INK && isInk === (pixels[at - step * width] ?? 0) < INK) continue;
      seen += 1;
      if (seen % spacing !== 0) continue;
      // Moved off the grid of pixels, whose own rows and diagonals would pile up too.
      points.push({ x: x + step * ((seen * 0.7549) % 1), y: y + step * ((seen * 0.5698) % 1) });
      if (points.length > 2 * MOST_POINTS) [points, spacing] = [points.filter((_, index) => index % 2), spacing * 2];
    }
  }
  return points;
}

/** In radians clockwise. It cannot tell a page from one that is upside down. */
export function angleOfLines(picture: Gray, ink: Point[]): number {
  const reach = Math.hypot(picture.width, picture.height);
  const scale = BANDS / reach;
  const [xs, ys] = [Float32Array.from(ink, ({ x }) => x * scale), Float32Array.from(ink, ({ y }) => y * scale)];
  const bands = new Int32Array(2 * BANDS + 3);

  function sharpness(angle: number): number {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    bands.fill(0);
    for (let index = 0; index < xs.length; index += 1) {
      const band = ((ys[index] ?? 0) * cos - (xs[index] ?? 0) * sin + BANDS + 1) | 0;
      bands[band] = (bands[band] ?? 0) + 1;
    }
    let sum = 0;
    for (let band = 1; band < bands.length; band += 1) sum += ((bands[band] ?? 0) - (bands[band - 1] ?? 0)) ** 2;
    return sum;
  }

  function sharpestNear(middle: number, steps: number, step: number): { angle: number; score: number } {
    const angles = Array.from({ length: 2 * steps + 1 }, (_, index) => middle + (index - steps) * step);
    const scores = angles.map(sharpness);
    const score = Math.max(...scores);
    return { angle: angles[scores.indexOf(score)] ?? middle, score };
  }

  const [level, sideways] = [sharpestNear(0, 90, DEGREE / 2), sharpestNear(Math.PI / 2, 90, DEGREE / 2)];
  const rough = sideways.score > level.score * SIDEWAYS_MARGIN ? sideways : level;
  const { angle } = sharpestNear(rough.angle, 5, DEGREE / 10);
  const square = (Math.round(angle / (Math.PI / 2)) * Math.PI) / 2;
  return Math.abs(angle - square) < SLIGHT_TILT ? square : angle;
}

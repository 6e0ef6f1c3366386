import { blend, type Gray, WHITE } from '../../formats/picture/gray.ts';

/** A tile is larger than a letter, so that it always shows some paper. */
const TILES_ALONG = 60;
const SMALLEST_TILE = 24;
const WRITING_CONTRAST = 80;
/** What is darker is no paper in a shadow, and would only turn to noise. */
const DARKEST_PAPER = 60;
/** A block of so many pixels is wider than a letter and higher than a rule. `specks` is the light share of its rim. */
const GROUND = { width: 112, height: 28, lightShare: 0.35, specks: 0.02, lightest: 170 };

interface Tile {
  darkest: number;
  lightest: number;
  mean: number;
}

/**
 * Makes the writing dark and the paper evenly white, in place. Tesseract parts ink from paper by one level for the
 * whole page, and so would lose what lies in a photograph's shadow.
 */
export function evenOutLighting(picture: Gray): void {
  const { width, height, pixels } = picture;
  const side = Math.max(SMALLEST_TILE, Math.ceil(Math.max(width, height) / TILES_ALONG));
  const columns = Math.ceil(width / side);
  const tiles = Array.from({ length: columns * Math.ceil(height / side) }, (_, index) =>
    measure(picture, (index % columns) * side, Math.floor(index / columns) * side, side),
  );
  const isNegative = hasLightWriting(tiles);
  if (isNegative) for (let at = 0; at < pixels.length; at += 1) pixels[at] = WHITE - (pixels[at] ?? 0);

  const paper = tiles.map(({ darkest, lightest }) => (isNegative ? WHITE - darkest : lightest));
  const isEven = paper.every((level) => level > WHITE - 8 || level < 8);
  if (isEven) return;
  const gains = paper.map((level) => WHITE / Math.max(level, DARKEST_PAPER));
  const [rows, rowGains] = [gains.length / columns, new Float32Array(columns + 1)];
  for (let y = 0; y < height; y += 1) {
    const down = Math.max(0, y / side - 0.5);
    const [above, below] = [(down | 0) * columns, Math.min((down | 0) + 1, rows - 1) * columns];
    for (let column = 0; column <= columns; column += 1) {
      const tile = Math.min(column, columns - 1);
      rowGains[column] = blend(gains[above + tile] ?? 1, gains[below + tile] ?? 1, down % 1);
    }
    for (let x = 0, at = y * width; x < width; x += 1, at += 1) {
      const across = Math.max(0, x / side - 0.5);
      const gain = blend(rowGains[across | 0] ?? 1, rowGains[(across | 0) + 1] ?? 1, across - (across | 0));
      pixels[at] = Math.min(WHITE, (pixels[at] ?? 0) * gain);
    }
  }
}

/**
 * Whether any part may be the ground of light writing, as a table's heading is. Bold letters are as dark, but have gaps
 * between them, where a ground has an unbroken rim above its writing.
 */
export function hasDarkGround({ width, height, pixels }: Gray): boolean {
  const isDark = (left: number, top: number, rows: number, lightShare: number): boolean => {
    let mostLight = (GROUND.width / 2) * Math.ceil(rows / 2) * lightShare;
    for (let y = top; y < top + rows; y += 2) {
      for (let at = y * width + left, end = at + GROUND.width; at < end; at += 2) {
        if ((pixels[at] ?? 0) > GROUND.lightest && --mostLight < 0) return false;
      }
    }
    return true;
  };
  // A scanner leaves the very edges dark.
  const edge = Math.ceil(Math.max(width, height) / 100);
  for (let top = edge; top + GROUND.height + edge <= height; top += 2) {
    for (let left = edge; left + GROUND.width + edge <= width; left += GROUND.width / 4) {
      if (isDark(left, top, 1, GROUND.specks) && isDark(left, top, GROUND.height, GROUND.lightShare)) return true;
    }
  }
  return false;
}

/** Writing covers less of a tile than its background does. */
function hasLightWriting(tiles: Tile[]): boolean {
  const written = tiles.filter(({ darkest, lightest }) => lightest - darkest >= WRITING_CONTRAST);
  const light = written.filter(({ darkest, lightest, mean }) => mean - darkest < lightest - mean);
  return light.length > written.length * 0.6;
}

function measure({ width, height, pixels }: Gray, left: number, top: number, side: number): Tile {
  let [darkest, lightest, sum, count] = [WHITE, 0, 0, 0];
  for (let y = top; y < Math.min(top + side, height); y += 2) {
    for (let x = left; x < Math.min(left + side, width); x += 2, count += 1) {
      const level = pixels[y * width + x] ?? 0;
      darkest = Math.min(darkest, level);
      lightest = Math.max(lightest, level);
      sum += level;
    }
  }
  return { darkest, lightest, mean: sum / count };
}

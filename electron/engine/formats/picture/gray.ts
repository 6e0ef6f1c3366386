/** A byte a pixel, row by row. 0 is black. */
export interface Gray {
  width: number;
  height: number;
  pixels: Uint8Array;
}

export interface Point {
  x: number;
  y: number;
}

/** A rectangle laid over a picture: its size in pixels, its centre, and where one step right and one down lead. */
export interface Frame {
  width: number;
  height: number;
  centre: Point;
  right: Point;
  down: Point;
}

export const WHITE = 255;

/** For each orientation from 1 to 8, where a step right and a step down on the screen lead in the stored picture. */
const STEPS = [
  [1, 0, 0, 1],
  [-1, 0, 0, 1],
  [-1, 0, 0, -1],
  [1, 0, 0, -1],
  [0, 1, 1, 0],
  [0, -1, 1, 0],
  [0, -1, -1, 0],
  [0, 1, -1, 0],
];

/** As it would look on white paper. */
export function grayOf(red: number, green: number, blue: number, alpha: number): number {
  const gray = (red * 77 + green * 150 + blue * 29) >> 8;
  return alpha === WHITE ? gray : WHITE - ((WHITE - gray) * alpha) / WHITE;
}

/** Builds a picture from its rows, made smaller by a whole factor if it has more than `mostPixels`. */
export function fromRows(
  size: { width: number; height: number },
  mostPixels: number,
  fillRow: (row: Uint8Array, y: number) => void,
): Gray {
  const factor = Math.ceil(Math.sqrt((size.width * size.height) / mostPixels));
  const [width, height] = [Math.floor(size.width / factor), Math.floor(size.height / factor)];
  const pixels = new Uint8Array(width * height);
  const [row, sums] = [new Uint8Array(size.width), new Uint32Array(width)];
  for (let y = 0; y < height; y += 1) {
    if (factor === 1) {
      fillRow(pixels.subarray(y * width, (y + 1) * width), y);
      continue;
    }
    sums.fill(0);
    for (let line = 0; line < factor; line += 1) {
      fillRow(row, y * factor + line);
      for (let x = 0; x < width * factor; x += 1)
        sums[(x / factor) | 0] = (sums[(x / factor) | 0] ?? 0) + (row[x] ?? 0);
    }
    for (let x = 0; x < width; x += 1) pixels[y * width + x] = (sums[x] ?? 0) / (factor * factor);
  }
  return { width, height, pixels };
}

/** Turns a picture as its orientation says, after stretching it across and down. */
export function oriented(picture: Gray, orientation: number, stretch: Point): Gray {
  const [rightX = 1, rightY = 0, downX = 0, downY = 1] = STEPS[orientation - 1] ?? [];
  const [across, along] = [Math.round(picture.width * stretch.x), Math.round(picture.height * stretch.y)];
  return cutOut(picture, {
    width: rightX === 0 ? along : across,
    height: rightX === 0 ? across : along,
    centre: { x: picture.width / 2, y: picture.height / 2 },
    right: { x: rightX / stretch.x, y: rightY / stretch.y },
    down: { x: downX / stretch.x, y: downY / stretch.y },
  });
}

/** The frame that holds a whole picture, and whose rows run at an angle, in radians clockwise. */
export function frameAt({ width, height }: Gray, angle: number): Frame {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return {
    width: Math.round(Math.abs(width * cos) + Math.abs(height * sin)),
    height: Math.round(Math.abs(width * sin) + Math.abs(height * cos)),
    centre: { x: width / 2, y: height / 2 },
    right: { x: cos, y: sin },
    down: { x: -sin, y: cos },
  };
}

/** Where a point of a frame lies in the picture. */
export function pointUnder({ width, height, centre, right, down }: Frame, x: number, y: number): Point {
  const [across, along] = [x - width / 2, y - height / 2];
  return { x: centre.x + across * right.x + along * down.x, y: centre.y + across * right.y + along * down.y };
}

/** What lies under a frame, with white beyond the picture's edges. */
export function cutOut(picture: Gray, frame: Frame): Gray {
  const { width, height, right, down } = frame;
  const { pixels: source, width: stride } = picture;
  if (right.x === 1 && down.y === 1 && width === stride && height === picture.height) return picture;

  const pixels = new Uint8Array(width * height).fill(WHITE);
  const [lastX, lastY] = [stride - 1, picture.height - 1];
  for (let row = 0, to = 0; row < height; row += 1) {
    const start = pointUnder(frame, 0.5, row + 0.5);
    for (let column = 0; column < width; column += 1, to += 1) {
      const x = start.x - 0.5 + column * right.x;
      const y = start.y - 0.5 + column * right.y;
      if (x < 0 || y < 0 || x >= lastX || y >= lastY) continue;
      const from = (y | 0) * stride + (x | 0);
      const upper = blend(source[from] ?? 0, source[from + 1] ?? 0, x - (x | 0));
      const lower = blend(source[from + stride] ?? 0, source[from + stride + 1] ?? 0, x - (x | 0));
      pixels[to] = blend(upper, lower, y - (y | 0)) + 0.5;
    }
  }
  return { width, height, pixels };
}

/** The width that `narrowed` leaves of each pixel. */
export const NARROWING = 4 / 5;

/** Makes four pixels of every five in a row. Up to four at its end are dropped. */
export function narrowed({ width: stride, height, pixels: source }: Gray): Gray {
  const width = Math.floor(stride / 5) * 4;
  const pixels = new Uint8Array(width * height);
  for (let y = 0, to = 0; y < height; y += 1) {
    for (let from = y * stride, end = to + width; to < end; from += 5) {
      for (let step = 0; step < 4; step += 1, to += 1) {
        pixels[to] = ((4 - step) * (source[from + step] ?? 0) + (step + 1) * (source[from + step + 1] ?? 0)) / 5;
      }
    }
  }
  return { width, height, pixels };
}

export function blend(first: number, second: number, share: number): number {
  return first + (second - first) * share;
}

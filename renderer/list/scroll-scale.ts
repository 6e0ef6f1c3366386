/** Chromium cuts an element off at 33 million of the screen's pixels, of which a zoomed page has several to one. */
const TALLEST = 4_000_000;
/** This much at each end is not scaled, so that a wheel has room to reach the first and the last row. */
const EDGE = 100_000;
/** Less than a pixel of the scroll bar's thumb, and more than a wheel moves in a frame. */
const LONGEST_STEP = 3000;

/** Where a list stands. Its true offset is the sum. */
export interface Position {
  scrollTop: number;
  /** How many pixels of the rows above are left out. */
  skipped: number;
}

/**
 * Fits a list of any length into an element that can be scrolled. The scroll bar's thumb stands for the whole list, while
 * a wheel still moves it pixel for pixel. A list that fits skips nothing.
 */
export class ScrollScale {
  /** The element's. */
  readonly height: number;
  readonly #surplus: number;
  readonly #lastTop: number;

  constructor(listHeight: number, viewHeight: number) {
    this.height = Math.min(listHeight, TALLEST);
    this.#surplus = listHeight - this.height;
    this.#lastTop = Math.max(0, this.height - viewHeight);
  }

  /** With the thumb where that offset belongs. */
  positionOf(offset: number): Position {
    const skipped = this.#skippedAt(offset, this.#lastTop + this.#surplus);
    return { scrollTop: offset - skipped, skipped };
  }

  /** After the element was scrolled to `scrollTop`. */
  moved(from: Position, scrollTop: number): Position {
    const isAtEnd = scrollTop < 1 || scrollTop > this.#lastTop - 1;
    const isStep = !isAtEnd && Math.abs(scrollTop - from.scrollTop) <= LONGEST_STEP;
    const skipped = isStep ? Math.min(from.skipped, this.#surplus) : this.#skippedAt(scrollTop, this.#lastTop);
    return { scrollTop, skipped };
  }

  #skippedAt(place: number, last: number): number {
    if (place <= EDGE) return 0;
    if (place >= last - EDGE) return this.#surplus;
    return Math.round((this.#surplus * (place - EDGE)) / (last - 2 * EDGE));
  }
}

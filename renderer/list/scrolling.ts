import { createStore } from '../state/store.ts';
import { type Position, ScrollScale } from './scroll-scale.ts';
import type { Rows } from './use-results.ts';

/** Drawn beyond each end of what is in sight. */
const SPARE_ROWS = 8;
/** Scrolling has ended after this long. Chromium does not always send `scrollend`. */
const REST_MS = 200;

export interface View extends Position {
  height: number;
}

export interface Shape {
  count: number;
  rowHeight: number;
}

export interface Layout {
  /** Of the element that is scrolled through. */
  height: number;
  rows: Rows;
  topOf(index: number): number;
}

/** Which rows to draw, and where. They are all of one height, so it costs the same however many there are. */
export function layOut({ count, rowHeight }: Shape, { scrollTop, skipped, height }: View): Layout {
  const last = Math.min(count - 1, Math.floor((scrollTop + skipped + height) / rowHeight) + SPARE_ROWS);
  const first = Math.min(last, Math.max(0, Math.floor((scrollTop + skipped) / rowHeight) - SPARE_ROWS));
  return {
    height: new ScrollScale(count * rowHeight, height).height,
    rows: [first, last],
    topOf: (index) => index * rowHeight - skipped,
  };
}

/** Follows and moves the element that a list scrolls in. */
export class Scrolling {
  readonly view = createStore<View>({ scrollTop: 0, skipped: 0, height: 0 });
  #list: HTMLElement | undefined;
  #shape: Shape = { count: 0, rowHeight: 0 };
  #resting: ReturnType<typeof setTimeout> | undefined;

  /** Gives the function that stops it. */
  follow(list: HTMLElement, shape: Shape): () => void {
    [this.#list, this.#shape] = [list, shape];
    const read = (): void => this.#show(this.#scale.moved(this.view.get(), list.scrollTop));
    const onScroll = (): void => {
      read();
      clearTimeout(this.#resting);
      this.#resting = setTimeout(() => this.#correctThumb(), REST_MS);
    };
    const resizing = new ResizeObserver(read);
    resizing.observe(list);
    list.addEventListener('scroll', onScroll);
    read();
    return () => {
      resizing.disconnect();
      list.removeEventListener('scroll', onScroll);
    };
  }

  scrollTo(offset: number): void {
    if (!this.#list) return;
    const { scrollTop, skipped } = this.#scale.positionOf(offset);
    this.#list.scrollTop = scrollTop;
    this.#show({ scrollTop: this.#list.scrollTop, skipped });
  }

  /** Scrolls no further than it takes to show the whole row. */
  reveal(index: number): void {
    const { rowHeight } = this.#shape;
    const offset = Math.min(index * rowHeight, Math.max(this.#offset, (index + 1) * rowHeight - this.#viewHeight));
    if (offset !== this.#offset) this.scrollTo(offset);
  }

  isInSight(index: number): boolean {
    const top = index * this.#shape.rowHeight - this.#offset;
    return top > -this.#shape.rowHeight && top < this.#viewHeight;
  }

  get #offset(): number {
    const { scrollTop, skipped } = this.view.get();
    return scrollTop + skipped;
  }

  get #viewHeight(): number {
    return this.#list?.clientHeight ?? 0;
  }

  get #scale(): ScrollScale {
    return new ScrollScale(this.#shape.count * this.#shape.rowHeight, this.#viewHeight);
  }

  /** In a scaled list a wheel moves the thumb too far. Not before the scrolling has ended, which this would cut short. */
  #correctThumb(): void {
    const error = this.#scale.positionOf(this.#offset).skipped - this.view.get().skipped;
    if (Math.abs(error) > this.#shape.rowHeight) this.scrollTo(this.#offset);
  }

  #show({ scrollTop, skipped }: Position): void {
    const [shown, height] = [this.view.get(), this.#viewHeight];
    if (scrollTop === shown.scrollTop && skipped === shown.skipped && height === shown.height) return;
    this.view.set({ scrollTop, skipped, height });
  }
}

import type { Match } from '../../find/matcher.ts';
import type { Size } from '../../readers/calls.ts';

export const MOST_PAGES = 2000;

/** In fractions of its page's width and height. */
export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** Text in pieces, each with where it starts in the text and where it lies on its page. */
export interface PlacedText {
  text: string;
  pieces: { start: number; box: Box }[];
}

export interface PageText {
  text: string;
  /** Comments, and what is filled in. */
  annotations: PlacedText;
}

export interface TextLayer {
  /** Invisible text to lay over the page, to be selected or read aloud. */
  element: HTMLElement;
  rangeOf(match: Match): StaticRange | undefined;
}

/** A file that is drawn a page at a time. Pages count from 0. */
export interface Pages {
  /** Of the pages that are shown. */
  sizes: Size[];
  total: number;
  /** About so many pixels wide. */
  draw(index: number, width: number, signal: AbortSignal): Promise<HTMLCanvasElement>;
  textOf?(index: number): Promise<PageText>;
  /** For a page that is shown so many CSS pixels wide. */
  layText?(index: number, width: number): Promise<TextLayer>;
}

/** A match in a scan or an annotation knows its boxes. One in a page's own text is measured once that is laid out. */
export interface PageMatch extends Match {
  page: number;
  boxes?: Box[];
}

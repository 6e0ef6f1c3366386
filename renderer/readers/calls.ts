// What the page may ask of a reader frame, and what it gets back.

/** In CSS pixels at 100%. */
export interface Size {
  width: number;
  height: number;
}

/** Most cells are only their text. */
export type Cell = string | DetailedCell;

export interface DetailedCell {
  text: string;
  /** The number or the ISO date behind the text, which a search may have found instead. */
  value?: string;
  link?: string;
  note?: string;
}

/** Counted from 0, and inclusive. */
export interface CellRange {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

export interface Sheet {
  name: string;
  isHidden: boolean;
  /** Each ends with its last cell that holds anything. */
  rows: Cell[][];
  /** Of each column, in characters. */
  widths: number[];
  merges: CellRange[];
  isCut: boolean;
}

export interface ReaderCalls {
  /** Gives HTML that is still to be sanitised. */
  word(bytes: ArrayBuffer): string;
  workbook(file: { bytes: ArrayBuffer; locale: string | undefined }): Sheet[];
  csv(text: string): Sheet;
  'open-tiff'(bytes: ArrayBuffer): Size[];
  /** Of the TIFF that was opened, at most so many pixels wide. */
  'tiff-page'(page: { index: number; width: number }): ImageBitmap;
}

export type CallName = keyof ReaderCalls;
export type ArgumentOf<N extends CallName> = Parameters<ReaderCalls[N]>[0];
export type ResultOf<N extends CallName> = ReturnType<ReaderCalls[N]>;

export type Problem = 'damaged' | 'large' | 'slow' | 'locked';
export type ReaderReply = { result: unknown } | { problem: Problem };

export class Unreadable extends Error {
  constructor(readonly problem: Problem) {
    super(`The file is not shown: ${problem}.`);
  }
}

export function problemOf(error: unknown): Problem {
  return error instanceof Unreadable ? error.problem : 'damaged';
}

export function detailsOf(cell: Cell | undefined): DetailedCell {
  return typeof cell === 'object' ? cell : { text: cell ?? '' };
}

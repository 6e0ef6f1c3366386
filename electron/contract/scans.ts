// Pictures, and pages of a PDF that have no text of their own, which OCR reads.

import type { Failure } from './failure.ts';
import { id, takes } from './signature.ts';

/** By Tesseract's codes. */
export const SHIPPED_LANGUAGES = ['eng', 'deu', 'fra', 'spa', 'ita', 'nld', 'por'];

/** Exactly as `intray ocr-languages --json` prints it. */
export interface ScanLanguage {
  code: string;
  name: string;
  /** Its file is in the library, and did not come with Intray. */
  added: boolean;
  /** Scans are read in it unless another is chosen. */
  default: boolean;
}

/** What became of one scan, exactly as `intray ocr --json` prints it. */
export type ScanResult =
  | { id: string; outcome: 'read'; path: string; pages: number; words: number; warnings: string[] }
  | { id: string; outcome: 'failed'; path: string; error: Failure };

/** The number in `boxes` that stands for a page's whole width or height. */
export const BOX_SCALE = 10_000;

/** What OCR read on one page. */
export interface ScannedPage {
  /** From 0. A TIFF's thumbnails are not counted. */
  page: number;
  /** Words with one space or line break between them. */
  text: string;
  /** Left, top, right and bottom of each word in turn. `wordsOn` unpacks them. */
  boxes: Uint16Array;
}

export interface ScannedWord {
  /** Its place in the page's text. */
  start: number;
  end: number;
  /**
   * In fractions of the page, from the top left. That is the page as any viewer shows it, so with a PDF's /Rotate or a
   * picture's orientation tag, but not turned or straightened as OCR needed it.
   */
  box: { left: number; top: number; width: number; height: number };
}

export function wordsOn({ text, boxes }: ScannedPage): ScannedWord[] {
  return Array.from(text.matchAll(/\S+/g), ({ 0: word, index: start }, place) => {
    const edges = Array.from(boxes.subarray(place * 4, place * 4 + 4), (edge) => edge / BOX_SCALE);
    const [left = 0, top = 0, right = 0, bottom = 0] = edges;
    return { start, end: start + word.length, box: { left, top, width: right - left, height: bottom - top } };
  });
}

export const SCAN_QUERIES = {
  /** The pages that have been read so far and have words, in order. Empty for an item that is no scan. */
  'scanned-pages': takes(id).gives<ScannedPage[]>(),
};

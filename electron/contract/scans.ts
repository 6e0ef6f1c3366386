// Pictures, and pages of a PDF that have no text of their own, which OCR reads.

import * as v from 'valibot';
import type { Failure } from './failure.ts';
import type { Progress } from './progress.ts';
import { id, nothing, takes } from './signature.ts';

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
  /** How many pages wait for OCR. */
  'waiting-pages': takes(nothing).gives<number>(),
};

interface LanguageChoice {
  /** Such as `de`, `deu` or `deu+fra`. Left out, the system's. */
  language?: string;
  /** The system's languages, preferred first, where the caller knows them better than Node does. */
  locales?: string[];
}

export interface ScanJobs {
  /** With `again`, also the scans that have been read. */
  ocr(job: { query?: string; language?: string; again?: boolean }): void;
  /** Runs until it is cancelled, and gives way to all other work. */
  'keep-reading-scans'(choice: LanguageChoice): void;
  /** Fails if the chosen one is not among them. */
  'ocr-languages'(choice: LanguageChoice): ScanLanguage[];
  /** Takes the path of a language file, and gives its code. */
  'add-ocr-language'(path: string): string;
}

export const scanOptionsSchema = v.strictObject({
  paused: v.boolean(),
  /** Null for the system's. */
  language: v.nullable(v.pipe(v.string(), v.regex(/^\w{1,40}$/))),
});

export type ScanOptions = v.InferOutput<typeof scanOptionsSchema>;

export interface ScanReadingState extends ScanOptions {
  /** Null while there is nothing to read. */
  progress: Progress | null;
}

export const SCAN_REQUESTS = {
  'set-scan-options': takes(v.partial(scanOptionsSchema)),
  'scan-languages': takes(nothing).gives<ScanLanguage[]>(),
  /** Asks for the file. Gives its language's code, or null if none was chosen. */
  'add-scan-language': takes(nothing).gives<string | null>(),
};

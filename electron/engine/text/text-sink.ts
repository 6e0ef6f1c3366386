import type { Content } from '../bytes/content.ts';
import { TextBuilder } from '../formats/text/text-builder.ts';
import { LIMITS } from '../limits.ts';
import type { Enclosure } from './sent-charsets.ts';

export interface TextFile {
  path: string;
  mediaType: string;
  enclosure?: Enclosure;
  /** What OCR has read so far, by page. */
  scannedTexts?: Map<number, string>;
}

export type TextReader = (file: TextFile & { content: Content }, sink: TextSink) => Promise<void>;

const MIB = 1024 * 1024;
const MOST_SPELLING_CHARACTERS = 1_000_000;

export interface TextLimits {
  characters: number;
  milliseconds: number;
  /** A larger file may unpack to a multiple of its size. */
  unpackedBytes: number;
  /** How far the process may grow while one file is read. */
  memoryBytes: number;
}

export const TEXT_LIMITS: TextLimits = {
  characters: LIMITS.textCharacters,
  milliseconds: LIMITS.textMilliseconds,
  unpackedBytes: LIMITS.unpackedBytesFloor,
  memoryBytes: 512 * MIB,
};

function characterLimit(characters: number): string {
  return `${characters >= 1e6 ? `${characters / 1e6} million` : characters} characters`;
}

export function timeLimit(milliseconds: number): string {
  return `${milliseconds / 1000} seconds`;
}

export function byteLimit(bytes: number, ofWhat: string): string {
  return `${Math.round(bytes / MIB)} MiB of ${ofWhat}`;
}

/** Joins the words that a hyphen breaks at the end of a line. */
export function joinBrokenWords(text: string): string {
  return text.replace(/(?<=\p{L})[-\u00ad\u2010]\n(?=\p{Ll})/gu, '');
}

/** Its message names the limit. */
export class TextLimitPassed extends Error {}

export class PasswordNeeded extends Error {}

/** Gathers a file's text, and stops its reader at a limit with all that came before still here. */
export class TextSink {
  readonly text = new TextBuilder();
  /** Other ways to write parts of the text. Search finds them, but never shows them. */
  readonly spellings = new Set<string>();
  /** The pages whose words only OCR can read, from 0. */
  readonly scannedPages: number[] = [];
  #spellingCharacters = 0;
  readonly #deadline: number;

  constructor(readonly limits: TextLimits) {
    this.#deadline = performance.now() + limits.milliseconds;
  }

  get room(): number {
    return this.limits.characters - this.text.length;
  }

  write(text: string): void {
    const { room } = this;
    this.text.add(text.slice(0, room));
    if (text.length > room) throw new TextLimitPassed(characterLimit(this.limits.characters));
  }

  addSpelling(text: string): void {
    if (this.spellings.has(text) || this.#spellingCharacters + text.length > MOST_SPELLING_CHARACTERS) return;
    this.spellings.add(text);
    this.#spellingCharacters += text.length;
  }

  /** `text` is undefined until OCR has read it. */
  addScannedPage(page: number, text: string | undefined): void {
    this.scannedPages.push(page);
    if (text) this.write(`${joinBrokenWords(text)}\n`);
  }

  checkTime(): void {
    if (performance.now() > this.#deadline) throw new TextLimitPassed(timeLimit(this.limits.milliseconds));
  }
}

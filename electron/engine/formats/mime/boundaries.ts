import type { SlidingWindow } from '../sliding-window.ts';
import { trimBlanks } from './header-fields.ts';

export interface Delimiter {
  boundary: string;
  /** The index of its multipart among the open ones, or -1 when no header declared it. */
  level: number;
  closes: boolean;
  /** Where the content before it ends: the line break belongs to the delimiter. */
  start: number;
  /** Where the next line starts. */
  end: number;
}

const [LF, CR, DASH] = [0x0a, 0x0d, 0x2d];
const LONGEST_LINE = 1000;
const LOOKAHEAD = 2 * LONGEST_LINE;

/**
 * The first delimiter line at or after `from`, which is the start of a line. Outside any part, `undeclared` also
 * accepts a line that merely acts as one, which recovers the parts when the declared boundary is wrong or missing.
 */
export async function findDelimiter(
  window: SlidingWindow,
  from: number,
  boundaries: string[],
  undeclared: boolean,
): Promise<Delimiter | null> {
  const needle = Buffer.from(`--${undeclared ? '' : commonPrefix(boundaries)}`, 'latin1');
  for (let position = from; position < window.size; ) {
    const base = Math.max(0, position - 2);
    const bytes = await window.look(base, 2 * LOOKAHEAD);
    const limit = base + bytes.length === window.size ? bytes.length : bytes.length - LOOKAHEAD;
    for (let index = bytes.indexOf(needle, position - base); index >= 0 && index < limit; ) {
      const feed = bytes.indexOf(LF, index);
      const end = feed < 0 ? bytes.length : feed + 1;
      if ((base + index === from || bytes[index - 1] === LF) && end - index <= LONGEST_LINE) {
        const text = trimBlanks(bytes.toString('latin1', index + 2, end));
        const match = declared(text, boundaries) ?? (undeclared ? actingAsDelimiter(text, bytes, end) : null);
        const lineBreak = bytes[index - 2] === CR ? 2 : 1;
        if (match) return { start: Math.max(from, base + index - lineBreak), end: base + end, ...match };
      }
      index = bytes.indexOf(needle, end);
    }
    position = base + limit;
  }
  return null;
}

type Match = Omit<Delimiter, 'start' | 'end'>;

function declared(text: string, boundaries: string[]): Match | null {
  const level = boundaries.lastIndexOf(text);
  if (level >= 0) return { boundary: text, level, closes: false };
  if (text.charCodeAt(text.length - 1) !== DASH || text.charCodeAt(text.length - 2) !== DASH) return null;
  const boundary = text.slice(0, -2);
  const closed = boundaries.lastIndexOf(boundary);
  return closed >= 0 ? { boundary, level: closed, closes: true } : null;
}

function actingAsDelimiter(boundary: string, bytes: Buffer, nextLine: number): Match | null {
  const beginsPart = /^content-[a-z-]+:/i.test(bytes.toString('latin1', nextLine, nextLine + 32));
  return beginsPart ? { boundary, level: -1, closes: false } : null;
}

function commonPrefix([first = '', ...others]: string[]): string {
  let length = Math.min(first.length, 32);
  for (const other of others) while (!other.startsWith(first.slice(0, length))) length--;
  return first.slice(0, length);
}

import type { Chunks, Content } from '../../bytes/content.ts';
import { isMailHeader, readHeaderFields } from '../mime/header-fields.ts';
import { SlidingWindow } from '../sliding-window.ts';

const [LF, QUOTE] = [0x0a, 0x3e];
const LONGEST_QUOTING = 1024;

const LOOKAHEAD = 2048;
const CLOCK = /\d:\d\d/;
const YEAR = /\b(?:19|20)\d\d\b/;
const WITH_WEEKDAY = /^From \S+ +(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun) [A-Z][a-z]{2} [ \d]?\d \d\d:\d\d/;
const BARE_SENDER = /^From (?:-|[^\s@]*@\S*|MAILER-DAEMON)?\s*$/;
/** A name or a number, something with an address, or a word and a date in figures. */
const UNDATED = /^From (?:\S+|.*@.*|\S+ +\d[\d :./+TZ-]+)\s*$/;
const LONGEST_LINE = 400;
/** How much `isSeparator` looks at. */
export const SEPARATOR_BYTES = 2000;

/**
 * Whether `bytes` begin with a line that starts a message. Some programs do not quote "From " in bodies, so the line
 * must look the part: the full form, or a looser one with a header right behind it.
 */
export function isSeparator(bytes: Buffer, afterEmptyLine: boolean): boolean {
  const feed = bytes.subarray(0, LONGEST_LINE).indexOf(0x0a);
  if (feed < 0) return false;
  const line = bytes.toString('latin1', 0, feed);
  if (!line.startsWith('From ')) return false;
  const following = bytes.toString('latin1', feed + 1, feed + 100);
  if (!/^(?:>From |[A-Za-z][\w.-]*:)/.test(following)) return afterEmptyLine && WITH_WEEKDAY.test(line);
  if (BARE_SENDER.test(line) || (CLOCK.test(line) && YEAR.test(line))) return true;
  if (!UNDATED.test(line)) return false;
  // Prose may look like this, so the header has to be one that a mail program wrote.
  const { fields, unfinished } = readHeaderFields(bytes.subarray(feed + 1, SEPARATOR_BYTES));
  return isMailHeader(fields, unfinished);
}

/** Where the first separator line after `position` starts, or -1. */
export async function findSeparator(window: SlidingWindow, position: number): Promise<number> {
  for (let from = position; from < window.size; ) {
    const base = Math.max(0, from - 2);
    const bytes = await window.look(base, 2 * LOOKAHEAD);
    const limit = base + bytes.length === window.size ? bytes.length : bytes.length - LOOKAHEAD;
    for (let feed = bytes.indexOf('\nFrom ', from - base); feed >= 0 && feed < limit; ) {
      const afterEmptyLine = bytes[feed - (bytes[feed - 1] === 0x0d ? 2 : 1)] === 0x0a;
      if (isSeparator(bytes.subarray(feed + 1), afterEmptyLine)) return base + feed + 1;
      feed = bytes.indexOf('\nFrom ', feed + 1);
    }
    from = base + limit;
  }
  return -1;
}

/** Takes one `>` off each line that reads `>From `, `>>From ` and so on. The result is a copy. */
export function unquote(message: Buffer): Buffer {
  return Buffer.concat([...unquotedPieces(message, 0, message.length)]);
}

export async function* unquoteChunks(message: Content): Chunks {
  const window = new SlidingWindow(message);
  try {
    for (let position = 0; position < message.size; ) {
      const base = Math.max(0, position - 1);
      const bytes = await window.look(base, 4 * LONGEST_QUOTING);
      const end = base + bytes.length === message.size ? bytes.length : bytes.length - 2 * LONGEST_QUOTING;
      yield* unquotedPieces(bytes, position - base, end);
      position = base + end;
    }
  } finally {
    await window.close();
  }
}

/** The bytes from `start` to `end`, in pieces that leave out the quoting. It looks to either side of them. */
function* unquotedPieces(bytes: Buffer, start: number, end: number): Generator<Buffer> {
  let pieceStart = start;
  for (let found = bytes.indexOf('>From ', start); found >= 0; found = bytes.indexOf('>From ', found + 1)) {
    let first = found;
    while (bytes[first - 1] === QUOTE && found - first < LONGEST_QUOTING) first--;
    if (first >= end) break;
    if (first < start || (first > 0 && bytes[first - 1] !== LF)) continue;
    yield bytes.subarray(pieceStart, first);
    pieceStart = first + 1;
  }
  yield bytes.subarray(pieceStart, end);
}

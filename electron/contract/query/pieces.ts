// Cuts the text of a search into terms, keywords and brackets.

import { OPERATORS, type Operator } from './terms.ts';

export type Piece = { start: number; end: number } & (
  | { kind: 'term'; operator?: Operator; value: string; isQuoteClosed: boolean }
  /** Its operator applies to each term within that has none of its own. */
  | { kind: 'open'; operator?: Operator }
  | { kind: 'close' | 'not' | 'or' | 'and' }
);

export const MAX_QUERY_LENGTH = 1000;
/** Deeper brackets are punctuation. */
const MAX_DEPTH = 20;

const QUOTES = '"“”„«»「」＂';
const OPERATOR = `(?:${OPERATORS.join('|')})(?=[:：])`;
const OPERATOR_HERE = new RegExp(`(${OPERATOR}).(?:\\s+(?!\\s|-?${OPERATOR}))?`, 'iy');
const VALUE = new RegExp(`[${QUOTES}]([^${QUOTES}]*)([${QUOTES}])?|[^\\s${QUOTES}]*`, 'y');
/** In capitals only, and only once a space shows that it is not the start of a longer word. */
const KEYWORD = new RegExp(`(?:NOT|OR|AND)(?=[\\s(${QUOTES}])`, 'y');
const MINUS = /[-−－](?=[^\s)−－-])/y;
/** Not the bracket of a name such as `(14).txt`. */
const OPENING = /\((?![^\s()]*\)[^\s)])/y;

export function piecesOf(typed: string): Piece[] {
  const text = typed.slice(0, MAX_QUERY_LENGTH);
  const pieces: Piece[] = [];
  let position = 0;
  let depth = 0;

  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = position;
    const match = pattern.exec(text);
    if (match) position = pattern.lastIndex;
    return match;
  }

  for (take(/\s*/y); position < text.length; take(/\s*/y)) {
    const start = position;
    // What follows a closing quote, as in `"price list"-2026`, is the rest of a word.
    const followsTerm = pieces.at(-1)?.kind === 'term' && pieces.at(-1)?.end === start;
    const keyword = followsTerm ? undefined : take(MINUS) ? 'NOT' : take(KEYWORD)?.[0];
    if (keyword) {
      pieces.push({ kind: keyword.toLowerCase() as 'not' | 'or' | 'and', start, end: position });
    } else if (depth > 0 && take(/\)/y)) {
      depth -= 1;
      pieces.push({ kind: 'close', start, end: position });
    } else {
      const operator = take(OPERATOR_HERE)?.[1]?.toLowerCase() as Operator | undefined;
      if (depth < MAX_DEPTH && take(OPENING)) {
        depth += 1;
        pieces.push({ kind: 'open', operator, start, end: position });
        continue;
      }
      const [whole = '', quoted, closingQuote] = take(VALUE) ?? [];
      const bare = quoted === undefined && depth > 0 ? whole.replace(/\)+$/, '') : whole;
      position -= whole.length - bare.length;
      const value = (quoted ?? bare).trim();
      pieces.push({ kind: 'term', operator, value, isQuoteClosed: closingQuote !== undefined, start, end: position });
    }
  }
  return pieces;
}

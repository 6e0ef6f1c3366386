import { BARRIER, marked, tokensOf } from './fold.ts';

/**
 * Filters are tokens in the same index as words, so that one pass answers a whole search. Folding drops these marks,
 * so no text can pose as a filter.
 */
export const MARKS = { word: '', from: '‹', to: '›', type: '§', sender: '¤', top: '†' } as const;

/** Tokens that must follow one another. */
export interface Phrase {
  tokens: string;
  /** The last token may be only the start of a word. */
  isPrefix: boolean;
}

/** An item matches if it has every phrase, one of the types, and a date within all the bounds. */
export interface Query {
  words: Phrase[];
  from: Phrase[];
  to: Phrase[];
  /** Whole addresses, in lower case. Each matches only itself. */
  addresses: Record<'from' | 'to', string[]>;
  types: string[];
  /** As they were typed. An item must lie in each folder, and have each tag. */
  in: string[];
  tag: string[];
  /** ISO 8601 in UTC. */
  before: string[];
  after: string[];
  /** Something was typed that the index cannot hold, such as `?!`. */
  hasSymbols: boolean;
  /** The first term that narrows nothing, such as `from:` with no value. */
  ignored?: string;
}

export const MAX_QUERY_LENGTH = 1000;
const QUOTES = '"“”„«»「」＂';
const OPERATOR = '(?:from|to|in|tag|type|before|after)(?=[:：])';
const TERMS = new RegExp(
  `(?:(${OPERATOR}).(?:\\s+(?!\\s|${OPERATOR}))?)?(?:[${QUOTES}]([^${QUOTES}]*)([${QUOTES}])?|([^\\s${QUOTES}]*))`,
  'gi',
);
/** Also as it is copied from a header, such as `Sales <sales@example.com>;`. */
const WHOLE_ADDRESS =
  /^(?:[^<>]*<)?(?:mailto:)?([^\s@<>,;]*[\p{L}\p{N}][^\s@<>,;]*@[^\s@<>,;.]+(?:\.[^\s@<>,;.]+)+)>?[,;]?$/u;
const YEAR_FIRST = /^(?<year>\d{4})(?:[-/.](?<month>\d\d?)(?:[-/.](?<day>\d\d?))?)?[-/.]?$/;
const DAY_FIRST = /^(?<day>\d\d?)\.(?<month>\d\d?)\.(?<year>\d{4})$/;

/** Never fails: what is not understood counts as words, and an operator that has no value yet is ignored. */
export function parseQuery(text: string): Query {
  const query: Query = {
    words: [],
    from: [],
    to: [],
    addresses: { from: [], to: [] },
    types: [],
    in: [],
    tag: [],
    before: [],
    after: [],
    hasSymbols: false,
  };
  for (const [term, name, quoted, closingQuote, bare] of text.slice(0, MAX_QUERY_LENGTH).matchAll(TERMS)) {
    const operator = name?.toLowerCase();
    const value = (quoted ?? bare ?? '').trim();
    if (operator && value === '') query.ignored ??= term.trim();
    if (value === '') continue;
    const phrases = phrasesOf(value, closingQuote === undefined);
    if (operator === 'in' || operator === 'tag') {
      query[operator].push(value);
    } else if (phrases.length === 0) {
      query.hasSymbols = true;
      if (operator) query.ignored ??= term;
    } else if (operator === 'before' || operator === 'after') {
      const start = startOfDay(value.normalize('NFKC'));
      if (start) query[operator].push(start);
      else query.words.push(...phrasesOf(term, true));
    } else if (operator === 'type') {
      // The last word, so that .pdf and application/pdf mean pdf.
      query.types.push(...value.split(',').flatMap((type) => tokensOf(type).match(/\S+$/) ?? []));
    } else if (operator === 'from' || operator === 'to') {
      const address = WHOLE_ADDRESS.exec(value.normalize('NFKC').toLowerCase())?.[1];
      if (address) query.addresses[operator].push(address);
      else query[operator].push(...phrases);
    } else {
      query.words.push(...phrases);
    }
  }
  return query;
}

/** When a day, a month or a year begins in local time, as ISO 8601 in UTC. */
export function startOfDay(text: string): string | undefined {
  const parts = (YEAR_FIRST.exec(text) ?? DAY_FIRST.exec(text))?.groups;
  if (!parts) return undefined;
  const [year, month, day] = [Number(parts.year), Number(parts.month ?? 1) - 1, Number(parts.day ?? 1)];
  const date = new Date(year, month, day);
  return date.getFullYear() === year && date.getMonth() === month ? date.toISOString() : undefined;
}

function phrasesOf(text: string, isPrefix: boolean): Phrase[] {
  return tokensOf(text)
    .split(BARRIER)
    .map((tokens) => ({ tokens: tokens.trim(), isPrefix }))
    .filter(({ tokens }) => tokens !== '');
}

export function senderToken(address: string): string {
  return MARKS.sender + Buffer.from(address.toLowerCase()).toString('hex');
}

/** A phrase in FTS5's syntax. Tokens hold no quotes, so there is nothing to escape. */
export function matchPhrase(mark: string, { tokens, isPrefix }: Phrase): string {
  return `"${marked(mark, tokens)}"${isPrefix ? '*' : ''}`;
}

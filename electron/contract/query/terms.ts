// What one term of a search means.

import { BARRIER, tokensOf } from './fold.ts';

/** Tokens that must follow one another. */
export interface Phrase {
  tokens: string;
  /** The last token may be only the start of a word. */
  isPrefix: boolean;
}

const DATE_OPERATORS = ['after', 'before', 'added-after', 'added-before'] as const;
export const OPERATORS = ['from', 'to', 'subject', 'name', 'in', 'tag', 'type', 'has', ...DATE_OPERATORS] as const;
export type Operator = (typeof OPERATORS)[number];

export type Term =
  | { kind: 'words' | 'from' | 'to' | 'subject' | 'name'; phrase: Phrase }
  /** A whole address in lower case, which matches only itself. */
  | { kind: 'sender' | 'recipient'; address: string }
  /** Any one of them. */
  | { kind: 'type'; types: string[] }
  /** As it was typed. */
  | { kind: 'in' | 'tag'; name: string }
  /** ISO 8601 in UTC. */
  | { kind: (typeof DATE_OPERATORS)[number]; time: string }
  | { kind: 'has-attachment' };

/** Also as it is copied from a header, such as `Sales <sales@example.com>;`. */
const WHOLE_ADDRESS =
  /^(?:[^<>]*<)?(?:mailto:)?([^\s@<>,;]*[\p{L}\p{N}][^\s@<>,;]*@[^\s@<>,;.]+(?:\.[^\s@<>,;.]+)+)>?[,;]?$/u;
const YEAR_FIRST = /^(?<year>\d{4})(?:[-/.](?<month>\d\d?)(?:[-/.](?<day>\d\d?))?)?[-/.]?$/;
const DAY_FIRST = /^(?<day>\d\d?)\.(?<month>\d\d?)\.(?<year>\d{4})$/;

/**
 * All of them must hold. There are none if the value is only symbols. A value that its operator does not understand
 * counts as words, so that a mistake never widens a search.
 */
export function termsOf(operator: Operator | undefined, value: string, isPrefix: boolean): Term[] {
  if (operator === 'in' || operator === 'tag') return [{ kind: operator, name: value }];
  const phrases = phrasesOf(value, isPrefix);
  if (phrases.length === 0) return [];
  const asWords = (): Term[] => termsOf(undefined, `${operator}:${value}`, true);
  const plain = value.normalize('NFKC').toLowerCase();
  const address = WHOLE_ADDRESS.exec(plain)?.[1];
  if (address && operator === 'from') return [{ kind: 'sender', address }];
  if (address && operator === 'to') return [{ kind: 'recipient', address }];

  switch (operator) {
    case 'type':
      // The last word, so that .pdf and application/pdf mean pdf.
      return [{ kind: 'type', types: value.split(',').flatMap((type) => tokensOf(type).match(/\S+$/) ?? []) }];
    case 'has':
      return 'attachments'.startsWith(plain) ? [{ kind: 'has-attachment' }] : asWords();
    case 'after':
    case 'before':
    case 'added-after':
    case 'added-before': {
      const time = startOfDay(plain);
      return time ? [{ kind: operator, time }] : asWords();
    }
    default:
      return phrases.map((phrase) => ({ kind: operator ?? 'words', phrase }));
  }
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

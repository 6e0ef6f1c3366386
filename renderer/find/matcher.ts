import { fold, SEPARATOR, type Span, tokensOf, unfoldSpans } from '../../electron/contract/query/fold.ts';
import { Highlighter } from '../../electron/contract/query/highlight.ts';
import { wordsToMark } from '../../electron/contract/query/parse.ts';

/** Of each word or phrase. */
export const MOST_MATCHES = 2000;
const CLOSE_CHARACTERS = 100;

export interface Match {
  start: number;
  end: number;
  /** Which of the words or phrases it is. */
  phrase: number;
  /** It comes soon after the match before it. */
  followsClosely: boolean;
}

export interface Matcher {
  phrases: number;
  /** In order, and apart. */
  find(text: string): Match[];
}

/** Finds in a text what the library's search has found in it. */
export function matcherOfSearch(search: string): Matcher {
  const highlighters = wordsToMark(search).map((phrase) => new Highlighter([phrase]));
  return matcherOf(highlighters.map((highlighter) => (text) => highlighter.spansIn(text)));
}

/** Folds as the search does. As in any find bar, though, the words must stand together, and may be parts of words. */
export function matcherOfTyped(typed: string): Matcher {
  const tokens = tokensOf(typed);
  // Folding leaves nothing of a sign such as €.
  if (tokens === '') return matcherOf([(text) => spansOf(text, typed.replace(/[!-~]/g, '\\$&'))]);
  const pattern = tokens.replaceAll(' ', `${SEPARATOR}+`);
  return matcherOf([(text) => unfoldSpans(text, spansOf(fold(text), pattern))]);
}

function spansOf(text: string, pattern: string): Span[] {
  return Array.from(text.matchAll(new RegExp(pattern, 'g')), ({ 0: found, index }) => [index, index + found.length]);
}

function matcherOf(finders: ((text: string) => Span[])[]): Matcher {
  function find(text: string): Match[] {
    const found = finders.flatMap((spansIn, phrase) => spansIn(text).map(([start, end]) => ({ start, end, phrase })));
    const matches: Match[] = [];
    for (const match of found.sort((first, second) => first.start - second.start || second.end - first.end)) {
      const last = matches.at(-1);
      const gap = match.start - (last?.end ?? Number.NEGATIVE_INFINITY);
      if (last && gap < 0) last.end = Math.max(last.end, match.end);
      else matches.push({ ...match, followsClosely: gap < CLOSE_CHARACTERS });
    }
    return matches;
  }
  return { phrases: finders.length, find };
}

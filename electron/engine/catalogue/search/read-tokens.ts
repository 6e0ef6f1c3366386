import type { Connection } from '../sqlite/connection.ts';
import { matchPhrase } from './marks.ts';
import type { Mask } from './mask.ts';
import { addListed, isKept, keptMask, listOf } from './read-mask.ts';
import { isStored, readWithStored, storedWordsFrom } from './stored-masks.ts';

/** One token of more letters than FTS5 has a prefix index for, as `matchPhrase` writes it. */
const LONG_PREFIX = /^"([^" ]{4,})"\*$/u;
/** Where its other words occur more often than this for each item of its common ones, a prefix is quicker read whole. */
const OCCURRENCES_AN_ITEM = 3;
/** No token holds these, which sort before and after any character that it may hold. */
const [LOWEST, HIGHEST] = ['\x01', '\u{10ffff}'];

/** The items that match an expression in `item_tokens`. The caller may change it. */
export function readTokens(catalogue: Connection, expression: string): Mask {
  return keptMask(catalogue, expression, () => {
    const prefix = LONG_PREFIX.exec(expression)?.[1];
    return (prefix && readLongPrefix(catalogue, prefix)) || readWithStored(catalogue, expression);
  });
}

/** Whether `readTokens` can give it without much reading. */
export function isAtHand(catalogue: Connection, expression: string): boolean {
  if (isKept(catalogue, expression)) return true;
  const prefix = LONG_PREFIX.exec(expression)?.[1];
  return prefix ? storedWordsFrom(catalogue, prefix).length > 0 : isStored(catalogue, expression);
}

/** Its common words come from their masks, and only the others from the index. Undefined if that would save nothing. */
function readLongPrefix(catalogue: Connection, prefix: string): Mask | undefined {
  const words = storedWordsFrom(catalogue, prefix);
  if (words.length === 0) return undefined;
  const mask = words
    .map((tokens) => readTokens(catalogue, matchPhrase('', { tokens, isPrefix: false })))
    .reduce((any, each) => any.unite(each));

  const between = catalogue.sql<{ count: number; items: Buffer | null }>(`
    SELECT count(*) AS count, ${listOf('doc')} AS items
    FROM (SELECT doc FROM token_occurrences WHERE term BETWEEN ? AND ? LIMIT ?)`);
  const starts = [prefix, ...words.map((word) => word + LOWEST)];
  const ends = [...words.map(justBefore), prefix + HIGHEST];
  let left = mask.size * OCCURRENCES_AN_ITEM;
  for (const [index, start] of starts.entries()) {
    const { count = 0, items } = between.get(start, ends[index], left) ?? {};
    left -= count;
    if (left === 0) return undefined;
    addListed(mask, items);
  }
  return mask;
}

/** For `term < word`, fts5vocab would go through all of the word's own occurrences too. */
function justBefore(word: string): string {
  return word.replace(/.$/u, (last) => String.fromCodePoint((last.codePointAt(0) ?? 1) - 1) + HIGHEST);
}

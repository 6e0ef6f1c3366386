// FTS5 takes about 0.1 s for a million matches, and first letters and common words match a large share of all items. So in
// a large library their masks are stored, for a block of items at a time. Whatever is not stored is read from the index.

import { tokensOf } from '../../../contract/query/fold.ts';
import { FILE_TYPES } from '../../../contract/search.ts';
import type { Connection } from '../sqlite/connection.ts';
import { openingPassage } from './indexing.ts';
import { MARKS, matchPhrase, matchTypes } from './marks.ts';
import { Mask } from './mask.ts';
import { addMatches, emptyMask, lastNumber } from './read-mask.ts';

/** As in the trigger that drops a block's masks when one of its items changes. */
export const BLOCK_ITEMS = 16_384;
/** So few are quick to read from the index, and the block that is being worked on is not stored again and again. */
const BLOCKS_LEFT_TO_INDEX = 3;
const SAMPLE_ITEMS = 256;
const COMMON_SHARE = 1 / 8;
const MOST_EXPRESSIONS = 1000;
/** Those that FTS5 has an index for. For a longer one it goes through all blocks, whichever is wanted. */
const PREFIX = /^(((.).?).?)/u;
const ALWAYS_STORED = [MARKS.top, ...['message', 'attachment', ...FILE_TYPES].map((type) => matchTypes([type]))];

export function readWithStored(catalogue: Connection, expression: string): Mask {
  const stored = catalogue
    .sql<{ block: number; bits: Buffer }>('SELECT block, bits FROM stored_masks WHERE expression = ? ORDER BY block')
    .all(expression);
  const mask = emptyMask(catalogue);
  let next = 0;
  for (const { block, bits } of stored) {
    mask.bits.set(bits, (block * BLOCK_ITEMS) / 8);
    if (block > next) addBetween(catalogue, mask, expression, next * BLOCK_ITEMS, block * BLOCK_ITEMS);
    next = block + 1;
  }
  return addBetween(catalogue, mask, expression, next * BLOCK_ITEMS, mask.end);
}

/** For any block. */
export function isStored(catalogue: Connection, expression: string): boolean {
  return catalogue.sql('SELECT 1 FROM stored_masks WHERE expression = ?').get(expression) !== undefined;
}

/** The whole words with a stored mask that begin with a prefix of four letters or more, in the order of the index. */
export function storedWordsFrom(catalogue: Connection, prefix: string): string[] {
  const quoted = catalogue.sql<string>(`
    SELECT DISTINCT expression FROM stored_masks
    WHERE expression BETWEEN '"' || @prefix AND '"' || @prefix || char(0x10ffff) ORDER BY expression`);
  return quoted
    .pluck()
    .all({ prefix })
    .map((word) => word.slice(1, -1));
}

/** The full blocks whose masks are worth storing now. */
export function blocksToStore(catalogue: Connection): number[] {
  const stored = catalogue.sql<number>('SELECT block FROM stored_masks WHERE expression = ?').pluck().all(MARKS.top);
  const blocks = [...Array(fullBlocks(catalogue)).keys()].filter((block) => !stored.includes(block));
  return blocks.length > BLOCKS_LEFT_TO_INDEX ? blocks : [];
}

/** Inside a write. */
export function storeMasks(catalogue: Connection, block: number): void {
  // The last items may have been erased since it was chosen.
  if (block >= fullBlocks(catalogue)) return;
  const [first, end] = [block * BLOCK_ITEMS, (block + 1) * BLOCK_ITEMS];
  for (const expression of [...ALWAYS_STORED, ...commonExpressions(catalogue, first, end)]) {
    const bits = addBetween(catalogue, Mask.upTo(end - 1), expression, first, end).bits.subarray(first / 8);
    catalogue.sql('INSERT OR REPLACE INTO stored_masks VALUES (?, ?, ?)').run(expression, block, bits);
  }
}

function fullBlocks(catalogue: Connection): number {
  return Math.floor(lastNumber(catalogue) / BLOCK_ITEMS);
}

function addBetween(catalogue: Connection, mask: Mask, expression: string, first: number, end: number): Mask {
  // FTS5 narrows its reading only by integers, and better-sqlite3 binds numbers as reals.
  const between = 'item_tokens(?) WHERE rowid >= CAST(? AS INTEGER) AND rowid < CAST(? AS INTEGER)';
  return addMatches(catalogue, [between, expression, `${first}`, `${end}`], mask);
}

/** Judged by a sample. Ids are random, so the first few make one. */
function commonExpressions(catalogue: Connection, first: number, end: number): string[] {
  const sample = catalogue
    .sql<{ number: number; title: string; people: string }>(`
      SELECT number, title, people FROM items NOT INDEXED CROSS JOIN search_entries USING (number)
      WHERE number >= ? AND number < ? ORDER BY id LIMIT ${SAMPLE_ITEMS}`)
    .all(first, end);
  const counts = new Map<string, number>();
  for (const { number, title, people } of sample) {
    const tokens = `${people} ${tokensOf(`${title} ${openingPassage(catalogue, number)}`)}`.split(' ');
    for (const expression of new Set([...new Set(tokens)].flatMap(expressionsFor))) {
      counts.set(expression, (counts.get(expression) ?? 0) + 1);
    }
  }
  return [...counts]
    .filter(([, count]) => count >= sample.length * COMMON_SHARE)
    .sort(([, count], [, other]) => other - count)
    .slice(0, MOST_EXPRESSIONS)
    .map(([expression]) => expression);
}

/** Its short prefixes, and the whole token if it is longer than those. */
function expressionsFor(token: string): string[] {
  const prefixes = PREFIX.exec(token)?.slice(1) ?? [];
  const short = prefixes.map((tokens) => matchPhrase('', { tokens, isPrefix: true }));
  return token === (prefixes[0] ?? '') ? short : [...short, matchPhrase('', { tokens: token, isPrefix: false })];
}

// What export, save, rules and remove take. Each brings all that came out of an item, so they share one reading of a search.

import { IntrayError } from '../../../contract/failure.ts';
import { parseQuery, termsIn } from '../../../contract/query/parse.ts';
import { MAX_QUERY_LENGTH } from '../../../contract/query/pieces.ts';
import type { Search } from '../../../contract/search.ts';
import { choose } from '../chosen.ts';
import type { Connection } from '../sqlite/connection.ts';
import { MARKS } from './marks.ts';
import type { Mask } from './mask.ts';
import { findMatches } from './matches.ts';

/** Items by id, and those that a typed `query` or a list in the window finds. */
export interface Selection {
  ids?: string[];
  query?: string;
  search?: Search;
}

/** Every mailbox, and every file that is only a wrapping of one, such as the blob that it was decrypted from. */
const MAILBOXES = `
  WITH RECURSIVE mailboxes (number, parent_id) AS (
    SELECT number, parent_id FROM item_tokens(?) CROSS JOIN items ON number = item_tokens.rowid WHERE kind = 'mailbox'
    UNION
    SELECT items.number, items.parent_id FROM mailboxes JOIN items ON items.id = mailboxes.parent_id AND kind = 'file'
  ) SELECT number FROM mailboxes`;

/** Undefined if it neither names nor searches. */
export function selectedBy(catalogue: Connection, { ids, query, search }: Selection): Mask | undefined {
  const sought = search ?? query?.trim();
  if (!sought) return ids && choose(catalogue, ids);
  return catalogue.snapshot(() => choose(catalogue, ids ?? [], takenBy(catalogue, sought)));
}

/** For a typed search that is going to change things. */
export function matchedBy(catalogue: Connection, query: string): Mask {
  return catalogue.snapshot(() => takenBy(catalogue, checkNarrows(query)));
}

/** A mailbox would bring every message in it, whatever was searched for. So it is taken only by `type:mailbox`. */
export function takenBy(catalogue: Connection, search: string | Search): Mask {
  const isTyped = typeof search === 'string';
  const query = parseQuery(isTyped ? search : search.text);
  const { mask } = findMatches(catalogue, query, isTyped ? { view: 'all' } : search, { allDepths: isTyped });
  if (termsIn(query.conditions).some((term) => term.kind === 'type' && term.types.includes('mailbox'))) return mask;
  for (const number of catalogue.sql<number>(MAILBOXES).pluck().all(`"${MARKS.type}mailbox"`)) mask.delete(number);
  return mask;
}

/**
 * Gives a search that is going to change things, trimmed. The search box passes over what is unfinished, but here that
 * is most likely a script's unset variable, and would take everything.
 */
export function checkNarrows(given: string): string {
  const text = given.trim();
  const { ignored, conditions, hasSymbols } = parseQuery(text);
  if (ignored) throw new IntrayError('usage', `In the search, ${ignored} has no value. Give it one, or leave it out.`);
  if (text.length > MAX_QUERY_LENGTH) {
    throw new IntrayError('usage', `A search may have ${MAX_QUERY_LENGTH} characters. Shorten it.`);
  }
  if (conditions.length > 0 || hasSymbols) return text;
  throw new IntrayError('usage', 'The search is empty. Say what it should match, such as: invoice type:pdf');
}

// Puts a search's matches in the order of its list.

import type { Search } from '../../../contract/search.ts';
import type { Connection } from '../sqlite/connection.ts';
import type { Matches } from './matches.ts';

type Order = Pick<Search, 'sort' | 'descending'>;

/** How much dearer it is to look up a row than to step along an index. */
const INDEX_STEPS_A_LOOKUP = 30;

const SORT_INDEXES = {
  date: { table: 'items', index: 'items_by_date', key: 'dated_at' },
  size: { table: 'items', index: 'items_by_size', key: 'size' },
  name: { table: 'search_entries', index: 'search_entries_by_title', key: 'title_key' },
  sender: { table: 'search_entries', index: 'search_entries_by_sender', key: 'sender_key' },
} as const;

/** The numbers of matching items, in the order of adding or its reverse. */
export function numbersOf({ mask }: Matches, descending: boolean, most: number): number[] {
  const numbers: number[] = [];
  const next = (number: number): number => (descending ? mask.below(number) : mask.above(number));
  for (let number = next(descending ? mask.end : 0); number > 0 && numbers.length < most; number = next(number)) {
    numbers.push(number);
  }
  return numbers;
}

export function pageOf(catalogue: Connection, matches: Matches, search: Search): number[] {
  const { sort, descending, offset } = search;
  const limit = Math.min(search.limit, matches.total - offset);
  if (limit <= 0) return [];
  if (sort === 'added') return numbersOf(matches, descending, offset + limit).slice(offset);

  const [rows, chosen] = rowsOf(matches, sort, (offset + limit) / matches.total);
  const direction = descending ? 'DESC' : 'ASC';
  const page = catalogue.sql<number>(
    `SELECT number FROM ${rows} ORDER BY ${SORT_INDEXES[sort].key} ${direction}, number ${direction} LIMIT ? OFFSET ?`,
  );
  return page.pluck().all(chosen, limit, offset);
}

/** How many of the matches come before the one with this number. */
export function countBefore(catalogue: Connection, matches: Matches, order: Order, number: number): number {
  const { sort, descending } = order;
  if (sort === 'added') {
    const older = matches.mask.countBelow(number);
    return descending ? matches.total - older - 1 : older;
  }
  const { table, key } = SORT_INDEXES[sort];
  const [rows, chosen] = rowsOf(matches, sort, 1 / 2);
  const before = catalogue.sql<number>(`
    SELECT count(*) FROM ${rows}
    AND (${key}, number) ${descending ? '>' : '<'} (SELECT ${key}, number FROM ${table} WHERE number = ?)`);
  return before.pluck().get(chosen, number) ?? 0;
}

/**
 * What follows `FROM` to give the matches, and its one value. A few are looked up. For more it walks an index that is in
 * order, and stops after the `share` of it that is wanted.
 */
function rowsOf({ mask, total }: Matches, sort: keyof typeof SORT_INDEXES, share: number): [string, unknown] {
  const { table, index } = SORT_INDEXES[sort];
  return total * INDEX_STEPS_A_LOOKUP < mask.end * share
    ? [`json_each(?) CROSS JOIN ${table} WHERE number = value`, JSON.stringify([...mask])]
    : [`${table} INDEXED BY ${index} WHERE substr(?, number + 1, 1) = x'01'`, mask.toBytes()];
}

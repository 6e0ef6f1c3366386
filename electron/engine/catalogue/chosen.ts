// A command may choose any part of a library of any size. So it keeps its choice as a mask, and reads a page at a time.

import type { Item } from '../../contract/item.ts';
import { inGroups } from '../groups.ts';
import { type ItemRow, itemFromRow } from './item-row.ts';
import { Mask } from './search/mask.ts';
import { emptyMask } from './search/read-mask.ts';
import type { Connection } from './sqlite/connection.ts';

const PAGE_ROWS = 500;

export const TREES = `
  WITH RECURSIVE tree (number) AS (
    SELECT value FROM json_each(?) UNION ALL
    SELECT child.number FROM tree CROSS JOIN items USING (number) CROSS JOIN items AS child ON child.parent_id = items.id
  ) SELECT number FROM tree`;

/** Adds to `mask` the items that have these ids. */
export function choose(catalogue: Connection, ids: Iterable<string>, mask: Mask = emptyMask(catalogue)): Mask {
  const numbers = 'SELECT number FROM json_each(?) AS page CROSS JOIN items ON items.id = page.value';
  for (const page of inGroups(ids, PAGE_ROWS)) addReached(catalogue, page, numbers, mask);
  return mask;
}

/** Runs a query, whose one value is a JSON array of numbers, on each page of them. It holds no lock between pages. */
export function* rowsFor<Row>(catalogue: Connection, query: string, numbers: Iterable<number>): Generator<Row> {
  for (const page of inGroups(numbers, PAGE_ROWS)) yield* catalogue.sql<Row>(query).all(JSON.stringify(page));
}

/** The query for `rowsFor` that gives these columns of the items themselves, less any that were erased meanwhile. */
export function columnsOf(columns: string, condition = 'true'): string {
  return `SELECT ${columns} FROM json_each(?) AS page CROSS JOIN items ON number = page.value WHERE ${condition}`;
}

export function filesIn(catalogue: Connection, mask: Mask): Iterable<Pick<ItemRow, 'number' | 'id' | 'size'>> {
  return rowsFor(catalogue, columnsOf('number, items.id, size'), mask);
}

export function* idsIn(catalogue: Connection, mask: Mask): Generator<string> {
  for (const { id } of filesIn(catalogue, mask)) yield id;
}

export function* itemsAt(catalogue: Connection, numbers: Iterable<number>): Generator<Item> {
  for (const row of rowsFor<ItemRow>(catalogue, columnsOf('items.*'), numbers)) yield itemFromRow(row);
}

/** The items whose numbers a query gives for those in `mask`. The query is as for `rowsFor`, but may give very many. */
export function reachedFrom(catalogue: Connection, mask: Mask, query: string): Mask {
  const reached = Mask.upTo(mask.end - 1);
  for (const page of inGroups(mask, PAGE_ROWS)) addReached(catalogue, page, query, reached);
  return reached;
}

/** The same for a query that gives the items and what came out of them. It runs only as far as the result is gone through. */
export function reachedAsRead(catalogue: Connection, mask: Mask, query: string): Pick<Mask, 'has'> & Iterable<number> {
  const reached = mask.copy();
  const pages = inGroups(mask, PAGE_ROWS);
  let page: number[] | undefined = pages.next().value;
  return {
    has: (number) => reached.has(number),
    *[Symbol.iterator]() {
      // Children have higher numbers than their parents, so they are added ahead of this loop.
      for (const number of reached) {
        if (number === page?.[0]) {
          addReached(catalogue, page, query, reached);
          page = pages.next().value;
        }
        yield number;
      }
    },
  };
}

function addReached(catalogue: Connection, page: unknown[], query: string, reached: Mask): void {
  for (const number of catalogue.sql<number>(query).pluck().iterate(JSON.stringify(page))) reached.add(number);
}

/** These items and all that came out of them, in the trash or not. */
export function treesOf(catalogue: Connection, mask: Mask): Mask {
  return reachedFrom(catalogue, mask, TREES);
}

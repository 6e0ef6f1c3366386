import type { Item } from '../../../contract/item.ts';
import { Highlighter } from '../../../contract/query/highlight.ts';
import { parseQuery, wordsToMark } from '../../../contract/query/parse.ts';
import type { List, Search, SearchHit, SearchPage } from '../../../contract/search.ts';
import { choose, columnsOf, itemsAt, rowsFor } from '../chosen.ts';
import { itemFromRow } from '../item-row.ts';
import { ATTACHMENT_COUNT, SHOWN_PARENT_ID } from '../mail/plumbing.ts';
import type { Connection } from '../sqlite/connection.ts';
import { findMatches } from './matches.ts';
import { countBefore, numbersOf, pageOf } from './order.ts';
import { type HitRow, Snippets } from './snippets.ts';

export function searchItems(catalogue: Connection, search: Search): SearchPage {
  return catalogue.snapshot(() => {
    const { numbers, total } = findPage(catalogue, search);
    return { hits: hitsOf(catalogue, numbers, search), total };
  });
}

/** The ids of what `searchItems` gives, without the cost of snippets. */
export function searchIds(catalogue: Connection, search: Search): string[] {
  return catalogue.snapshot(() => {
    const { numbers } = findPage(catalogue, search);
    return Array.from(rowsFor<{ id: string }>(catalogue, columnsOf('items.id'), numbers), ({ id }) => id);
  });
}

/** Where a list shows an item, counted from 0, or null if it does not. */
export function placeInList(catalogue: Connection, list: List, id: string): number | null {
  return catalogue.snapshot(() => {
    const matches = findMatches(catalogue, parseQuery(list.text), list);
    const [number] = choose(catalogue, [id]).intersect(matches.mask);
    return number === undefined ? null : countBefore(catalogue, matches, list, number);
  });
}

/** At every depth, newest first, less the trash. It holds no lock between items. */
export function* matchingItems(catalogue: Connection, text: string): Generator<Item> {
  const matches = catalogue.snapshot(() =>
    findMatches(catalogue, parseQuery(text), { view: 'all' }, { allDepths: true }),
  );
  yield* itemsAt(catalogue, numbersOf(matches, true, matches.total));
}

/** All that a list would show, in its order. */
export function listedItems(catalogue: Connection, search: List): Iterable<Item> {
  const whole = { ...search, offset: 0, limit: Number.MAX_SAFE_INTEGER };
  return itemsAt(catalogue, catalogue.snapshot(() => findPage(catalogue, whole)).numbers);
}

function findPage(catalogue: Connection, search: Search): { numbers: number[]; total: number } {
  const matches = findMatches(catalogue, parseQuery(search.text), search);
  return { numbers: pageOf(catalogue, matches, search), total: matches.total };
}

function hitsOf(catalogue: Connection, numbers: number[], { text, view }: Search): SearchHit[] {
  const titles = new Highlighter(wordsToMark(text, ['subject', 'name']));
  const snippets = new Snippets(catalogue, wordsToMark(text), view === 'messages');
  const rows = catalogue.sql<HitRow>(`
    SELECT item.*, headers,
      (SELECT title FROM items WHERE id = ${SHOWN_PARENT_ID}) AS parent_title,
      ${ATTACHMENT_COUNT} AS attachment_count
    FROM json_each(?) AS page
    CROSS JOIN items AS item ON item.number = page.value
    CROSS JOIN search_entries AS entry ON entry.number = item.number
    ORDER BY page.key`);

  return rows.all(JSON.stringify(numbers)).map((row) => ({
    item: itemFromRow(row),
    title: titles.highlight(row.title),
    snippet: snippets.of(row),
    sender: row.sender_name || row.sender_address || null,
    date: row.dated_at,
    parentTitle: row.parent_title,
    attachmentCount: row.attachment_count,
  }));
}

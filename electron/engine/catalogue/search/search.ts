import type { Item } from '../../../contract/item.ts';
import { Highlighter } from '../../../contract/query/highlight.ts';
import { parseQuery, type Query, wordsToMark } from '../../../contract/query/parse.ts';
import type { Search, SearchHit, SearchPage, Sender } from '../../../contract/search.ts';
import { columnsOf, itemsAt, rowsFor } from '../chosen.ts';
import { itemFromRow } from '../item-row.ts';
import { ATTACHMENT_COUNT, SHOWN_PARENT_ID } from '../mail/plumbing.ts';
import type { Connection } from '../sqlite/connection.ts';
import { findMatches, numbersOf } from './matches.ts';
import { type HitRow, Snippets } from './snippets.ts';

/** How much dearer it is to look up a row than to step along an index. */
const INDEX_STEPS_A_LOOKUP = 30;

const SORT_INDEXES = {
  date: ['items', 'items_by_date', 'dated_at'],
  size: ['items', 'items_by_size', 'size'],
  name: ['search_entries', 'search_entries_by_title', 'title_key'],
  sender: ['search_entries', 'search_entries_by_sender', 'sender_key'],
} as const;

export function searchItems(catalogue: Connection, search: Search): SearchPage {
  const query = parseQuery(search.text);
  return catalogue.snapshot(() => {
    const { numbers, total } = findPage(catalogue, query, search);
    return { hits: hitsOf(catalogue, numbers, search), total };
  });
}

/** The ids of what `searchItems` gives, without the cost of snippets. */
export function searchIds(catalogue: Connection, search: Search): string[] {
  return catalogue.snapshot(() => {
    const { numbers } = findPage(catalogue, parseQuery(search.text), search);
    return Array.from(rowsFor<{ id: string }>(catalogue, columnsOf('items.id'), numbers), ({ id }) => id);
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
export function listedItems(catalogue: Connection, search: Omit<Search, 'offset' | 'limit'>): Iterable<Item> {
  const whole = { ...search, offset: 0, limit: Number.MAX_SAFE_INTEGER };
  return itemsAt(catalogue, catalogue.snapshot(() => findPage(catalogue, parseQuery(search.text), whole)).numbers);
}

/** Everyone who sent a message that is not in the trash, the most frequent first. */
export function listSenders(catalogue: Connection): Sender[] {
  return catalogue
    .sql<Sender>(`
      SELECT lower(sender_address) AS address, coalesce(max(sender_name), '') AS name, count(*) AS count
      FROM items INDEXED BY messages_by_sender
      WHERE kind = 'message' AND trashed_with IS NULL AND sender_address <> ''
      GROUP BY sender_address COLLATE NOCASE ORDER BY count DESC, address`)
    .all();
}

function findPage(catalogue: Connection, query: Query, search: Search): { numbers: number[]; total: number } {
  const { sort, descending, offset } = search;
  const matches = findMatches(catalogue, query, search);
  const { mask, total } = matches;
  const limit = Math.min(search.limit, total - offset);
  if (limit <= 0) return { numbers: [], total };
  if (sort === 'added') return { numbers: numbersOf(matches, descending, offset + limit).slice(offset), total };

  // A few are looked up and sorted. For more it walks an index that is in order, and stops when the page is full.
  const [table, index, key] = SORT_INDEXES[sort];
  const [rows, chosen] =
    total * INDEX_STEPS_A_LOOKUP < (mask.end * (offset + limit)) / total
      ? [`json_each(?) CROSS JOIN ${table} ON number = value`, JSON.stringify([...mask])]
      : [`${table} INDEXED BY ${index} WHERE substr(?, number + 1, 1) = x'01'`, mask.toBytes()];
  const direction = descending ? 'DESC' : 'ASC';
  const page = catalogue.sql<number>(
    `SELECT number FROM ${rows} ORDER BY ${key} ${direction}, number ${direction} LIMIT ? OFFSET ?`,
  );
  return { numbers: page.pluck().all(chosen, limit, offset), total };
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

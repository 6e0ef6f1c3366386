import type { Item } from '../../../contract/item.ts';
import type { Highlighted, Search, SearchHit, SearchPage, Sender } from '../../../contract/search.ts';
import { type ItemRow, itemFromRow } from '../item-row.ts';
import type { Connection } from '../sqlite/connection.ts';
import { Highlighter } from './highlight.ts';
import { laterPassageWith, openingPassage } from './indexing.ts';
import { findMatches, numbersOf } from './matches.ts';
import type { Phrase } from './query.ts';
import { parseQuery, type Query } from './query.ts';

interface HitRow extends ItemRow {
  headers: string;
  parent_title: string | null;
  attachment_count: number;
}

const SORT_INDEXES = {
  date: ['items INDEXED BY items_by_date', 'dated_at'],
  size: ['items INDEXED BY items_by_size', 'size'],
  name: ['search_entries INDEXED BY search_entries_by_title', 'title_key'],
  sender: ['search_entries INDEXED BY search_entries_by_sender', 'sender_key'],
} as const;

export function searchItems(catalogue: Connection, search: Search): SearchPage {
  const query = parseQuery(search.text);
  return catalogue.snapshot(() => {
    const { numbers, total } = findPage(catalogue, query, search);
    return { hits: hitsOf(catalogue, numbers, query.words), total };
  });
}

/** The ids of what `searchItems` gives, without the cost of snippets. */
export function searchIds(catalogue: Connection, search: Search): string[] {
  const ids = catalogue.sql<string>(
    'SELECT items.id FROM json_each(?) CROSS JOIN items ON number = value ORDER BY key',
  );
  return catalogue.snapshot(() =>
    ids.pluck().all(JSON.stringify(findPage(catalogue, parseQuery(search.text), search).numbers)),
  );
}

/** At every depth, newest first, less the trash. It holds no lock between items. */
export function* matchingItems(catalogue: Connection, text: string): Generator<Item> {
  const matches = catalogue.snapshot(() =>
    findMatches(catalogue, parseQuery(text), { view: 'all' }, { allDepths: true }),
  );
  for (const number of numbersOf(matches, true, matches.total)) {
    const row = catalogue.sql<ItemRow>('SELECT * FROM items WHERE number = ?').get(number);
    if (row) yield itemFromRow(row);
  }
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

  // Walks an index that is already in order, and stops when the page is full.
  const [index, key] = SORT_INDEXES[sort];
  const direction = descending ? 'DESC' : 'ASC';
  const page = catalogue.sql<number>(`
    SELECT number FROM ${index} WHERE substr(?, number + 1, 1) = x'01'
    ORDER BY ${key} ${direction}, number ${direction} LIMIT ? OFFSET ?`);
  return { numbers: page.pluck().all(mask, limit, offset), total };
}

function hitsOf(catalogue: Connection, numbers: number[], phrases: Phrase[]): SearchHit[] {
  const highlighter = new Highlighter(phrases);
  const rows = catalogue.sql<HitRow>(`
    SELECT item.*, headers,
      (SELECT title FROM items WHERE id = item.parent_id) AS parent_title,
      (SELECT count(*) FROM items INDEXED BY shown_children
        WHERE parent_id = item.id AND inline = 0 AND trashed_with IS item.trashed_with) AS attachment_count
    FROM json_each(?) AS page
    CROSS JOIN items AS item ON item.number = page.value
    CROSS JOIN search_entries AS entry ON entry.number = item.number
    ORDER BY page.key`);

  function snippetOf({ number, headers, name, title, note, subject }: HitRow): Highlighted {
    const opening = openingPassage(catalogue, number);
    if (phrases.length === 0) return highlighter.snippet(opening);
    return (
      highlighter.snippetOfMatch(note ?? '') ??
      highlighter.snippetOfMatch(opening) ??
      highlighter.snippetOfMatch(laterPassageWith(catalogue, number, phrases) ?? '') ??
      highlighter.snippetOfMatch(headers) ??
      (highlighter.snippetOfMatch(title)
        ? undefined
        : (highlighter.snippetOfMatch(subject ?? '') ?? highlighter.snippetOfMatch(name))) ??
      highlighter.snippet(opening)
    );
  }

  return rows.all(JSON.stringify(numbers)).map((row) => ({
    item: itemFromRow(row),
    title: highlighter.highlight(row.title),
    snippet: snippetOf(row),
    sender: row.sender_name || row.sender_address || null,
    date: row.dated_at,
    parentTitle: row.parent_title,
    attachmentCount: row.attachment_count,
  }));
}

import type { Highlighted, SearchHit } from '../../../contract/search.ts';
import { type ItemRow, itemFromRow } from '../item-row.ts';
import type { Connection } from '../sqlite/connection.ts';
import { Highlighter } from './highlight.ts';
import { laterPassageWith, openingPassage } from './passages.ts';
import type { Phrase } from './query.ts';

interface HitRow extends ItemRow {
  headers: string;
  parent_title: string | null;
  attachment_count: number;
}

export function hitsOf(catalogue: Connection, numbers: number[], phrases: Phrase[]): SearchHit[] {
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

  function snippetOf({ number, headers, name, title }: HitRow): Highlighted {
    const opening = openingPassage(catalogue, number);
    if (phrases.length === 0) return highlighter.snippet(opening);
    return (
      highlighter.snippetOfMatch(opening) ??
      highlighter.snippetOfMatch(laterPassageWith(catalogue, number, phrases) ?? '') ??
      highlighter.snippetOfMatch(headers) ??
      (highlighter.snippetOfMatch(title) ? undefined : highlighter.snippetOfMatch(name)) ??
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

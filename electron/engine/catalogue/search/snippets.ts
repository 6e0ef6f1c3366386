import { Highlighter } from '../../../contract/query/highlight.ts';
import type { Phrase } from '../../../contract/query/terms.ts';
import type { Highlighted } from '../../../contract/search.ts';
import type { ItemRow } from '../item-row.ts';
import type { Connection } from '../sqlite/connection.ts';
import { laterPassageWith, openingPassage } from './indexing.ts';

export interface HitRow extends ItemRow {
  headers: string;
  parent_title: string | null;
  attachment_count: number;
}

/** A message may have thousands, and a snippet is not worth reading them all. */
const ATTACHMENTS = `
  WITH RECURSIVE parts (id, number, title, plumbing) AS (
    SELECT id, number, title, plumbing FROM items WHERE parent_id = @id AND +trashed_with IS @trashed_with UNION ALL
    SELECT items.id, items.number, items.title, items.plumbing FROM parts JOIN items ON parent_id = parts.id
    WHERE +trashed_with IS @trashed_with LIMIT 30
  ) SELECT number, title, plumbing FROM parts`;

/** The line under a search's hit, which shows why it matched. */
export class Snippets {
  readonly #highlighter: Highlighter;

  constructor(
    private readonly catalogue: Connection,
    private readonly phrases: Phrase[],
    private readonly looksInAttachments: boolean,
  ) {
    this.#highlighter = new Highlighter(phrases);
  }

  of(row: HitRow): Highlighted {
    const opening = openingPassage(this.catalogue, row.number);
    return (this.phrases.length > 0 && this.#ofMatch(row, opening)) || this.#highlighter.snippet(opening);
  }

  #ofMatch(row: HitRow, opening: string): Highlighted | undefined {
    const { number, headers, name, title, note, subject } = row;
    const inOwnText = this.#in(note) ?? this.#inText(number, opening) ?? this.#in(headers);
    if (inOwnText || this.#in(title)) return inOwnText;
    return this.#in(subject) ?? this.#in(name) ?? (row.kind === 'message' ? this.#inParts(row) : undefined);
  }

  /** The words of its plumbing count as the message's own. */
  #inParts({ id, trashed_with }: HitRow): Highlighted | undefined {
    const parts = this.catalogue.sql<Pick<ItemRow, 'number' | 'title' | 'plumbing'>>(ATTACHMENTS);
    for (const { number, title, plumbing } of parts.all({ id, trashed_with })) {
      if (!plumbing && !this.looksInAttachments) continue;
      const text = this.#inText(number, openingPassage(this.catalogue, number));
      if (plumbing && text) return text;
      const snippet = text ? [...this.#highlighter.highlight(`${title}: `), ...text] : this.#in(title);
      if (snippet) return snippet;
    }
    return undefined;
  }

  #inText(number: number, opening: string): Highlighted | undefined {
    return this.#in(opening) ?? this.#in(laterPassageWith(this.catalogue, number, this.phrases));
  }

  #in(text: string | null | undefined): Highlighted | undefined {
    return text ? this.#highlighter.snippetOfMatch(text) : undefined;
  }
}

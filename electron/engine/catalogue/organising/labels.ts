import type { Tag } from '../../../contract/filing.ts';
import type { Item } from '../../../contract/item.ts';
import { BARRIER, tokensOf } from '../../../contract/query/fold.ts';
import { pathKey } from '../paths.ts';
import type { Connection } from '../sqlite/connection.ts';

/** What people write on an item. */
export type Labels = Pick<Item, 'tags' | 'note' | 'renamedTo'>;

/** Equal for two spellings of one tag. */
export const tagKey: (tag: string) => string = pathKey;

export function hasLabels({ tags, note, renamedTo }: Labels): boolean {
  return tags.length > 0 || note !== null || renamedTo !== undefined;
}

/** Each tag once, spelled as the library has it already, in order. */
export function spelledTags(catalogue: Connection, tags: string[]): string[] {
  const spelling = catalogue.sql<string>('SELECT tag FROM item_tags WHERE tag_key = ? LIMIT 1').pluck();
  const byKey = new Map(tags.toReversed().map((tag) => [tagKey(tag), tag]));
  return [...byKey]
    .sort(([first], [second]) => (first < second ? -1 : 1))
    .map(([key, tag]) => spelling.get(key) ?? tag);
}

export function indexLabels(catalogue: Connection, number: number, labels: Labels): void {
  if (!hasLabels(labels)) return;
  const { tags, note, renamedTo } = labels;
  for (const tag of tags) catalogue.sql('INSERT INTO item_tags VALUES (?, ?, ?)').run(tagKey(tag), number, tag);
  const tokens = [...tags, note ?? '', renamedTo ?? ''].map(tokensOf).join(` ${BARRIER} `);
  catalogue.sql('INSERT INTO label_tokens (rowid, tokens) VALUES (?, ?)').run(number, tokens);
}

export function unindexLabels(catalogue: Connection, number: number): void {
  catalogue.sql('DELETE FROM item_tags WHERE number = ?').run(number);
  catalogue.sql('DELETE FROM label_tokens WHERE rowid = ?').run(number);
}

/** The tags of the items outside the trash, by name. */
export function listTags(catalogue: Connection): Tag[] {
  return catalogue
    .sql<Tag>(`
      SELECT min(tag) AS name, count(*) AS count FROM item_tags
      WHERE number NOT IN (SELECT number FROM items INDEXED BY items_in_trash WHERE trashed_with IS NOT NULL)
      GROUP BY tag_key ORDER BY tag_key`)
    .all();
}

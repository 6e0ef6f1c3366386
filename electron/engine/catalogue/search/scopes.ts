// Conditions on where an item lies and how it is labelled.

import type { Search } from '../../../contract/search.ts';
import { tagKey } from '../organising/labels.ts';
import { keysBelow, pathKey } from '../paths.ts';
import type { Connection } from '../sqlite/connection.ts';
import type { Source } from './read-mask.ts';

export type Scope = Pick<Search, 'folder' | 'subfolders' | 'tag' | 'parent'> & { unfiled: boolean };

const LISTED = 'items INDEXED BY items_by_home WHERE';
const UNFILED = `${LISTED} home_key >= '' AND home_key < ':'
  AND (home_key = '' OR home_key GLOB '[0-9][0-9][0-9][0-9]/[0-9][0-9]')`;
const TAGGED = '(SELECT number AS rowid FROM item_tags WHERE tag_key = ?)';

/** Browsing shows a scope's own items. A search in it reaches down to attachments and into subfolders. */
export function scopeSources({ folder, subfolders, tag, parent, unfiled }: Scope, isSearch: boolean): Source[] {
  const sources: Source[] = [];
  const reach = (source: Source): Source => (isSearch ? withDescendants(source) : source);
  if (unfiled) sources.push(reach([UNFILED]));
  if (tag !== undefined) sources.push(reach([TAGGED, tagKey(tag)]));
  if (parent !== undefined) sources.push(reach(['items WHERE parent_id = ?', parent]));
  if (folder === undefined) return sources;

  const key = pathKey(folder);
  if (isSearch) sources.push(belowAny([folder]));
  else if (!subfolders) sources.push([`${LISTED} home_key = ?`, key]);
  else {
    const [first, end] = keysBelow(folder);
    sources.push([`${LISTED} home_key >= ? AND home_key < ? AND (home_key = ? OR home_key > ?)`, key, end, key, first]);
  }
  return sources;
}

/** For `tag:`. */
export function tagSource(tag: string): Source {
  return withDescendants([TAGGED, tagKey(tag.replace(/\s+/g, ' '))]);
}

/** For `in:`: that folder, or if nothing is there, every folder whose path ends so. A leading `/` forbids the latter. */
export function folderSource(catalogue: Connection, typed: string): Source {
  const names = typed.split(/[/\\]/).map((name) => name.trim());
  const folder = names.filter((name) => name !== '').join('/');
  const inside = catalogue.sql('SELECT 1 FROM items WHERE path_key > ? AND path_key < ?');
  if (names[0] === '' || inside.get(...keysBelow(folder))) return belowAny([folder]);

  const ending = `/${pathKey(folder)}/`;
  const found = catalogue.sql<string>(`
    SELECT DISTINCT substr(home_key, 1, instr(home_key || '/', @ending) + length(@ending) - 2)
    FROM ${LISTED} home_key >= '' AND instr(home_key || '/', @ending)`);
  return belowAny(found.pluck().all({ ending }));
}

/** The folders must not lie within one another. */
function belowAny(folders: string[]): Source {
  const below = `(SELECT items.rowid AS rowid FROM json_each(?) CROSS JOIN items
    ON path_key > value ->> 0 AND path_key < value ->> 1)`;
  return [below, JSON.stringify(folders.map(keysBelow))];
}

function withDescendants([source, ...values]: Source): Source {
  const tree = `(WITH RECURSIVE tree (number) AS (
    SELECT rowid FROM ${source} UNION
    SELECT children.number FROM tree CROSS JOIN items AS parents USING (number)
      CROSS JOIN items AS children ON children.parent_id = parents.id
  ) SELECT number AS rowid FROM tree)`;
  return [tree, ...values];
}

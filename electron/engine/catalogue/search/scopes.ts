// Conditions on where an item lies and how it is labelled.

import type { Search } from '../../../contract/search.ts';
import { tagKey } from '../organising/labels.ts';
import { keysBelow, pathKey } from '../paths.ts';
import type { Connection } from '../sqlite/connection.ts';
import { ItemTree } from './item-tree.ts';
import type { Mask } from './mask.ts';
import { keptMask, readMask, type Source } from './read-mask.ts';

export type Scope = Pick<Search, 'folder' | 'subfolders' | 'tag' | 'parent'> & { unfiled: boolean };

const LISTED = 'items INDEXED BY items_by_home WHERE';
const UNFILED = `${LISTED} home_key >= '' AND home_key < ':'
  AND (home_key = '' OR home_key GLOB '[0-9][0-9][0-9][0-9]/[0-9][0-9]')`;
const TAGGED = '(SELECT number AS rowid FROM item_tags WHERE tag_key = ?)';

/** Browsing shows a scope's own items. A search in it reaches down to attachments and into subfolders. */
export function scopeMasks(catalogue: Connection, scope: Scope, isSearch: boolean): Mask[] {
  const { folder, subfolders, tag, parent, unfiled } = scope;
  const sources: Source[] = [];
  if (unfiled) sources.push([UNFILED]);
  if (tag !== undefined) sources.push([TAGGED, tagKey(tag)]);
  if (parent !== undefined) sources.push(['items WHERE parent_id = ?', parent]);
  const masks = sources.map((source) => (isSearch ? withDescendants : readMask)(catalogue, source));
  if (folder === undefined) return masks;
  return [...masks, readMask(catalogue, isSearch ? belowAny([folder]) : listedIn(folder, subfolders))];
}

/** For `tag:`. */
export function tagMask(catalogue: Connection, tag: string): Mask {
  return withDescendants(catalogue, [TAGGED, tagKey(tag.replace(/\s+/g, ' '))]);
}

/** For `in:`: that folder, or if nothing is there, every folder whose path ends so. A leading `/` forbids the latter. */
export function folderSource(catalogue: Connection, typed: string): Source {
  const names = typed.split(/[/\\]/).map((name) => name.trim());
  const folder = names.filter((name) => name !== '').join('/');
  const inside = catalogue.sql('SELECT 1 FROM items WHERE path_key > ? AND path_key < ?');
  if (names[0] === '' || inside.get(...keysBelow(folder))) return belowAny([folder]);

  const ending = `/${pathKey(folder)}/`;
  // It steps from one folder to the next, and not through each one's items.
  const found = catalogue.sql<string>(`
    WITH RECURSIVE homes (key) AS (
      SELECT '' UNION ALL SELECT (SELECT min(home_key) FROM ${LISTED} home_key > key) FROM homes WHERE key NOT NULL)
    SELECT DISTINCT substr(key, 1, instr(key || '/', @ending) + length(@ending) - 2)
    FROM homes WHERE instr(key || '/', @ending)`);
  return belowAny(found.pluck().all({ ending }));
}

/** The folders must not lie within one another. */
function belowAny(folders: string[]): Source {
  const below = `(SELECT items.rowid AS rowid FROM json_each(?) CROSS JOIN items
    ON path_key > value ->> 0 AND path_key < value ->> 1)`;
  return [below, JSON.stringify(folders.map(keysBelow))];
}

function listedIn(folder: string, subfolders = false): Source {
  const key = pathKey(folder);
  if (!subfolders) return [`${LISTED} home_key = ?`, key];
  const [first, end] = keysBelow(folder);
  return [`${LISTED} home_key >= ? AND home_key < ? AND (home_key = ? OR home_key > ?)`, key, end, key, first];
}

function withDescendants(catalogue: Connection, source: Source): Mask {
  const read = (): Mask => ItemTree.of(catalogue).addDescendants(readMask(catalogue, source));
  return keptMask(catalogue, `below ${JSON.stringify(source)}`, read);
}

// An archive's members are its children. They lie in a folder beside it, which is known only by their paths.

import type { MemberFolder } from '../../contract/packed.ts';
import { folderOf } from '../layout.ts';
import { type ItemRow, itemFromRow } from './item-row.ts';
import { rowOf, WITH_TREE } from './items.ts';
import { keysBelow, pathKey } from './paths.ts';
import type { Connection } from './sqlite/connection.ts';

/** What has come out of the archives in an item's tree. */
export interface Unpacked {
  bytes: number;
  entries: number;
  innerArchives: number;
}

export function unpackedWithin(catalogue: Connection, id: string): Unpacked {
  const totals = catalogue.sql<Unpacked>(`
    ${WITH_TREE} SELECT total(items.size) AS bytes, count(*) AS entries,
      count(DISTINCT nullif(archive.id, ?)) AS innerArchives
    FROM tree CROSS JOIN items USING (id) CROSS JOIN items AS archive ON archive.id = items.parent_id
    WHERE items.mailbox_key NOT NULL AND archive.kind = 'file' AND items.id <> ?`);
  return totals.get(id, id, id) ?? { bytes: 0, entries: 0, innerArchives: 0 };
}

/** Also in the trash. */
export function hasMembers(catalogue: Connection, id: string): boolean {
  return catalogue.sql('SELECT 1 FROM items WHERE parent_id = ?').get(id) !== undefined;
}

/** The folder directly in `parent` that holds an archive's newest member there. */
export function folderOfMembers(catalogue: Connection, id: string, parent: string): string | undefined {
  const depth = parent === '' ? 1 : parent.split('/').length + 1;
  const [first, end] = keysBelow(parent);
  const newest = catalogue.sql<string>(`
    SELECT path FROM items WHERE parent_id = @id AND +mailbox_key NOT NULL AND +path_key > @first AND +path_key < @end
      AND instr(substr(path_key, length(@first) + 1), '/') ORDER BY number DESC LIMIT 1`);
  return newest.pluck().get({ id, first, end })?.split('/', depth).join('/');
}

/** The id of the archive beside a folder that holds its members. Once staff keep items of their own there, it is theirs. */
export function archiveBeside(catalogue: Connection, folder: string): string | undefined {
  const [first, end] = keysBelow(folder);
  const inside = catalogue.sql<Pick<ItemRow, 'parent_id' | 'mailbox_key'>>(
    'SELECT parent_id, mailbox_key FROM items WHERE path_key > ? AND path_key < ? LIMIT 1',
  );
  for (let row = inside.get(first, end); row?.parent_id; ) {
    const parent = rowOf(catalogue, row.parent_id);
    if (pathKey(parent.path).startsWith(first)) {
      row = parent;
      continue;
    }
    const isBeside = pathKey(folderOf(parent.path)) === pathKey(folderOf(folder));
    return isBeside && parent.kind === 'file' && row.mailbox_key && !listsOwnItems(catalogue, folder)
      ? parent.id
      : undefined;
  }
  return undefined;
}

function listsOwnItems(catalogue: Connection, folder: string): boolean {
  const listed = 'SELECT 1 FROM items INDEXED BY items_by_home WHERE +parent_id IS NULL AND';
  const any = catalogue.sql(`${listed} home_key = ? UNION ALL ${listed} home_key > ? AND home_key < ?`);
  return any.get(pathKey(folder), ...keysBelow(folder)) !== undefined;
}

/** `path` is within the archive. It leaves out members that were removed apart from their archive. */
export function listMembers(catalogue: Connection, id: string, path: string, limit: number): MemberFolder {
  const below = `
    WITH below AS (
      SELECT *, substr(coalesce(source_path, ''), length(@path) + 1) AS rest FROM items
      WHERE parent_id = @id AND +trashed_with IS @trashedWith AND substr(coalesce(source_path, ''), 1, length(@path)) = @path)`;
  const folders = catalogue.sql<{ name: string; count: number; total: number }>(`
    ${below} SELECT substr(rest, 1, instr(rest, '/') - 1) AS name, count(*) AS count, count(*) OVER () AS total
    FROM below WHERE instr(rest, '/') GROUP BY 1 ORDER BY 1 LIMIT @limit`);
  const members = catalogue.sql<ItemRow & { total: number }>(`
    ${below} SELECT *, (SELECT count(*) FROM below WHERE NOT instr(rest, '/')) AS total
    FROM below WHERE NOT instr(rest, '/') ORDER BY number LIMIT @limit`);
  const values = { id, path, limit, trashedWith: rowOf(catalogue, id).trashed_with };
  const [inner, rows] = [folders.all(values), members.all(values)];
  return {
    path,
    folders: inner.map(({ name, count }) => ({ name, count })),
    members: rows.map(itemFromRow),
    more: (inner[0]?.total ?? 0) - inner.length + (rows[0]?.total ?? 0) - rows.length,
  };
}

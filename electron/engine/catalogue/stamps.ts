import type { Item } from '../../contract/item.ts';
import { foldersAbove } from '../layout.ts';
import { pathKey } from './paths.ts';
import type { Mask } from './search/mask.ts';
import { EVERY_ITEM, emptyMask, outsideTrash, readMask } from './search/read-mask.ts';
import type { Connection } from './sqlite/connection.ts';

/** What the system says of a file without opening it. A move within a drive keeps all three. */
export interface Stamp {
  size: number;
  inode: number;
  /** In whole milliseconds. */
  modified: number;
}

export interface StampedItem {
  number: number;
  item: Pick<Item, 'id' | 'parentId' | 'name' | 'path' | 'size' | 'sha256' | 'addedAt'>;
  editable: boolean;
  stamp: Stamp | undefined;
}

type Holder = Omit<StampedItem, 'item'>;

export function stampOf({ size, ino, mtimeMs }: { size: number; ino: number; mtimeMs: number }): Stamp {
  return { size, inode: ino, modified: Math.round(mtimeMs) };
}

export function isSameStamp(first: Stamp, second: Stamp | undefined): boolean {
  return first.size === second?.size && first.inode === second.inode && first.modified === second.modified;
}

function storedStamp(row: { size: number; inode: number | null; modified: number | null }): Stamp | undefined {
  const { size, inode, modified } = row;
  return inode === null || modified === null ? undefined : { size, inode, modified };
}

/** Each item's file as it was last seen, so that a rescan need not read it to know it. */
export class Stamps {
  constructor(private readonly connection: Connection) {}

  /** For each file, the item outside the trash that has its path and its size, if there is one. */
  holdersOf(files: (Stamp & { path: string })[]): (Holder | undefined)[] {
    type Row = [place: number, number: number, path: string, size: number, ...rest: (number | null)[]];
    const rows = this.connection.sql<Row>(`
      SELECT key, number, items.path, size, inode, modified, editable
      FROM json_each(?) CROSS JOIN items ON path_key = value LEFT JOIN stamps USING (number)
      WHERE +trashed_with IS NULL`);
    const holders: (Holder | undefined)[] = files.map(() => undefined);
    const keys = JSON.stringify(files.map(({ path }) => pathKey(path)));
    for (const [place, number, path, size, inode = null, modified = null, editable] of rows.raw().all(keys)) {
      if (files[place]?.path !== path || files[place].size !== size) continue;
      holders[place] = { number, editable: editable === 1, stamp: storedStamp({ size, inode, modified }) };
    }
    return holders;
  }

  /** The items outside the trash. */
  expectedFiles(): Mask {
    const { connection } = this;
    return connection.snapshot(() => readMask(connection, EVERY_ITEM).intersect(outsideTrash(connection)));
  }

  /** Whether some item outside the trash lies in a folder of this name. */
  hasFolderNamed(name: string): boolean {
    const found = this.connection.sql("SELECT 1 FROM items WHERE +trashed_with IS NULL AND instr('/' || path, ?)");
    return found.get(`/${name}/`) !== undefined;
  }

  /** That of the item outside the trash which has exactly this path. */
  at(path: string): Stamp | undefined {
    const stamp = this.connection.sql<Stamp>(`
      SELECT size, inode, modified FROM items JOIN stamps USING (number)
      WHERE path_key = ? AND path = ? AND trashed_with IS NULL`);
    return stamp.get(pathKey(path), path);
  }

  set(id: string, { inode, modified }: Stamp): void {
    const upsert = this.connection.sql(`
      INSERT INTO stamps (number, inode, modified) SELECT number, ?, ? FROM items WHERE id = ?
      ON CONFLICT DO UPDATE SET inode = excluded.inode, modified = excluded.modified`);
    upsert.run(inode, modified, id);
  }

  /** Does nothing if it has one. */
  setFirst(id: string, { inode, modified }: Stamp): void {
    const upsert = this.connection.sql(`
      INSERT INTO stamps (number, inode, modified) SELECT number, ?, ? FROM items WHERE id = ?
      ON CONFLICT DO UPDATE SET inode = excluded.inode, modified = excluded.modified WHERE inode IS NULL`);
    upsert.run(inode, modified, id);
  }

  /** Undefined if it is in the trash or gone. It has no stamp until its file has been seen. */
  itemAt(number: number): StampedItem | undefined {
    const find = this.connection.sql<StampedItem['item'] & Record<'editable' | 'inode' | 'modified', number | null>>(`
      SELECT id, parent_id AS parentId, name, path, size, sha256, added_at AS addedAt, editable, inode, modified
      FROM items LEFT JOIN stamps USING (number) WHERE number = ? AND trashed_with IS NULL`);
    const row = find.get(number);
    if (!row) return undefined;
    const { editable, inode, modified, ...item } = row;
    return { number, item, editable: editable === 1, stamp: storedStamp(row) };
  }

  /** Whether staff put the item's file in the library, and may go on editing it. */
  isEditable(id: string): boolean {
    const editable = this.connection.sql<number>('SELECT editable FROM items JOIN stamps USING (number) WHERE id = ?');
    return editable.pluck().get(id) === 1;
  }

  markEditable(id: string): void {
    const upsert = this.connection.sql(`
      INSERT INTO stamps (number, editable) SELECT number, 1 FROM items WHERE id = ? ON CONFLICT DO UPDATE SET editable = 1`);
    upsert.run(id);
  }

  /** For an item in the trash: the nearest folder above it that is still there, counted from its own as 0. */
  setFolder(id: string, level: number, stamp: string): void {
    const upsert = this.connection.sql(`
      INSERT INTO stamps (number, folder_level, folder_stamp) SELECT number, ?, ? FROM items WHERE id = ?
      ON CONFLICT DO UPDATE SET folder_level = excluded.folder_level, folder_stamp = excluded.folder_stamp`);
    upsert.run(level, stamp, id);
  }

  /** The folders that items in the trash were removed from. */
  *trashFolders(): Generator<{ path: string; stamp: string }> {
    const rows = this.connection.sql<{ path: string; level: number; stamp: string }>(`
      SELECT path, folder_level AS level, folder_stamp AS stamp
      FROM items INDEXED BY items_in_trash CROSS JOIN stamps USING (number)
      WHERE trashed_with IS NOT NULL AND trashed_with = id AND folder_stamp IS NOT NULL`);
    for (const { path, level, stamp } of rows.iterate()) yield { path: foldersAbove(path)[level] ?? '', stamp };
  }

  /** Notes that a rescan found the item's file new in the library. */
  markTakenIn(id: string): void {
    const upsert = this.connection.sql(`
      INSERT INTO stamps (number, taken_in_at) SELECT number, ? FROM items WHERE id = ?
      ON CONFLICT DO UPDATE SET taken_in_at = excluded.taken_in_at`);
    upsert.run(Date.now(), id);
  }

  /** The items outside the trash that a rescan has taken in since then. */
  takenInSince(time: number): Mask {
    const recent = this.connection.sql<number>(`
      SELECT number FROM stamps INDEXED BY stamps_taken_in CROSS JOIN items USING (number)
      WHERE taken_in_at >= ? AND trashed_with IS NULL`);
    const mask = emptyMask(this.connection);
    for (const number of recent.pluck().iterate(time)) mask.add(number);
    return mask;
  }

  /** The ids of the mailboxes that a rescan took in and that are not yet read to their end. */
  unfinishedMailboxes(): string[] {
    const unfinished = this.connection.sql<string>(`
      SELECT id FROM items INDEXED BY items_needing_attention CROSS JOIN stamps USING (number)
      WHERE status <> 'ok' AND unfinished AND kind = 'mailbox' AND trashed_with IS NULL AND taken_in_at NOT NULL`);
    return unfinished.pluck().all();
  }
}

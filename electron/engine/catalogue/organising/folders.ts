import { posix } from 'node:path';
import type { Item, ItemKind } from '../../../contract/item.ts';
import { folderOf, foldersAbove, isMonthFolder } from '../../layout.ts';
import type { FiledBy } from '../item-row.ts';
import { Items, rowOf, type StoredFile } from '../items.ts';
import { keysBelow, pathKey } from '../paths.ts';
import type { Connection } from '../sqlite/connection.ts';

/** Where an item lies. */
export interface Place {
  /** The folder whose list shows it. Null for an attachment. */
  home: string | null;
  /** The folder that a message or mailbox has to itself. */
  ownFolder: string | null;
  /** Who chose the folder of a top-level item. Null while it is not filed. */
  filedBy: FiledBy | null;
}

const SELECTIONS = {
  all: 'true',
  trashed: '+trashed_with NOT NULL',
  present: '+trashed_with IS NULL',
  'present top-level': '+trashed_with IS NULL AND +parent_id IS NULL',
};
const STARTS_WITH_DAY = /^\d{4}-\d\d-\d\d\b/;
const COUNTER = / \(\d+\)$/;
/** From this length on, a folder's name may be its file's name cut short. */
const SHORTENED_LENGTH = 16;

/** What the catalogue knows of folders. Which ones exist is the disk's to say. */
export class FolderIndex {
  constructor(private readonly connection: Connection) {}

  placeOf(id: string): Place {
    const { path, home_key, own_key, filed_by } = rowOf(this.connection, id);
    return {
      home: home_key === null ? null : spelledAsIn(path, home_key),
      ownFolder: own_key === null ? null : folderOf(path),
      filedBy: filed_by,
    };
  }

  /** The folder that an item, or what it came out of, is filed in. Null while that is not filed. */
  filedIn(id: string): string | null {
    const { path, home_key, parent_id } = rowOf(this.connection, id);
    if (home_key === null) return parent_id === null ? null : this.filedIn(parent_id);
    return home_key === '' || isMonthFolder(home_key) ? null : spelledAsIn(path, home_key);
  }

  /** The kind of item that has this folder to itself, in the trash or not. */
  ownerOf(folder: string): ItemKind | undefined {
    return this.connection.sql<ItemKind>('SELECT kind FROM items WHERE own_key = ?').pluck().get(pathKey(folder));
  }

  /** The outermost item's own folder that is this one or holds it. */
  ownFolderAround(folder: string): string | undefined {
    return [folder, ...foldersAbove(folder)].findLast((candidate) => this.ownerOf(candidate));
  }

  /** The keys of the own folders of the items that a folder lists. */
  ownKeysIn(folder: string): Set<string> {
    const keys = this.connection.sql<string>(`
      SELECT json_group_array(own_key) FROM items INDEXED BY items_by_home WHERE home_key = ? AND own_key NOT NULL`);
    return new Set(JSON.parse(keys.pluck().get(pathKey(folder)) ?? '[]'));
  }

  /** The keys of the own folders of mailboxes, less those in the trash. */
  mailboxKeysIn(folder: string): Set<string> {
    const keys = this.connection.sql<string>(`
      SELECT own_key FROM items INDEXED BY mailboxes_by_own_folder
      WHERE own_key > ? AND own_key < ? AND kind = 'mailbox' AND trashed_with IS NULL`);
    return new Set(keys.pluck().all(...keysBelow(folder)));
  }

  /** How many items a folder lists, and how many the folders below it do, less the trash. */
  countsOf(folder: string): { count: number; below: number } {
    const listed = 'SELECT count(*) FROM items INDEXED BY items_by_home WHERE trashed_with IS NULL AND';
    const counts = this.connection.sql<{ count: number; below: number }>(`
      SELECT (${listed} home_key = ?) AS count, (${listed} home_key > ? AND home_key < ?) AS below`);
    return counts.get(pathKey(folder), ...keysBelow(folder)) ?? { count: 0, below: 0 };
  }

  /** The items that are below a folder now, parents first. They are read a page at a time. */
  itemsIn(folder: string, which: keyof typeof SELECTIONS = 'all'): Iterable<StoredFile> {
    const inside = `SELECT number FROM items WHERE path_key > ? AND path_key < ? AND ${SELECTIONS[which]} ORDER BY +number`;
    const numbers = this.connection.sql<number>(inside).pluck();
    return new Items(this.connection).filesAt(numbers.all(...keysBelow(folder)));
  }

  /** A top-level item that lies in the own folder of another is listed beside that one. */
  homeFor(path: string, ownsFolder: boolean, isTopLevel: boolean): string {
    const folder = folderOf(ownsFolder ? folderOf(path) : path);
    const around = isTopLevel ? this.ownFolderAround(folder) : undefined;
    return around === undefined ? folder : folderOf(around);
  }

  /** Whether a message or mailbox that is found at a path seems to have its folder to itself. */
  seemsToOwnFolder({ id, kind, path }: Pick<Item, 'id' | 'kind' | 'path'>): boolean {
    const folder = folderOf(path);
    if ((kind !== 'message' && kind !== 'mailbox') || folder === '' || isMonthFolder(folder)) return false;
    const name = pathKey(posix.basename(folder).replace(COUNTER, ''));
    const stem = pathKey(posix.parse(path).name.replace(COUNTER, ''));
    const isNamedSo = stem === name || (name.length >= SHORTENED_LENGTH && stem.startsWith(name));
    if (!isNamedSo && !STARTS_WITH_DAY.test(name) && !isMonthFolder(folderOf(folder))) return false;
    const used = this.connection.sql(`
      SELECT 1 FROM items WHERE own_key = @key AND id <> @id
      UNION ALL SELECT 1 FROM items WHERE home_key = @key AND id <> @id AND parent_id IS NULL`);
    return used.get({ key: pathKey(folder), id }) === undefined;
  }
}

/** The folder above `path` that has this key. */
export function spelledAsIn(path: string, key: string): string {
  return key && path.split('/', key.split('/').length).join('/');
}

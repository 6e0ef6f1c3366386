import { PRIVATE_FOLDER } from '../layout.ts';
import type { Connection } from './sqlite/connection.ts';

const INSIDE = 'SELECT path FROM items WHERE path_key > ? AND path_key < ?';

/** Equal for any two paths that some file system would confuse. */
export function pathKey(path: string): string {
  return path.toLowerCase().toUpperCase().normalize('NFC');
}

/** The keys of exactly the paths below a folder lie between these two, since '0' follows '/'. */
export function keysBelow(folder: string): [string, string] {
  const key = pathKey(folder);
  return key === '' ? ['', '\u{10ffff}'] : [`${key}/`, `${key}0`];
}

/** Whether a path is relative, and stays inside the library and outside its private folder. */
export function isItemPath(path: string): boolean {
  const names = path.split(process.platform === 'win32' ? /[/\\:]/ : '/');
  return names.every((name) => !/^\.{0,2}$/.test(name)) && names[0]?.toLowerCase() !== PRIVATE_FOLDER;
}

/** Which paths items have, without regard to case. An item in the trash keeps its path. */
export class PathIndex {
  constructor(private readonly connection: Connection) {}

  has(path: string): boolean {
    return this.connection.sql('SELECT 1 FROM items WHERE path_key = ?').get(pathKey(path)) !== undefined;
  }

  /** The path as its item spells it, unless that is in the trash. */
  spellingOf(path: string): string | undefined {
    const spelling = this.connection.sql<string>('SELECT path FROM items WHERE path_key = ? AND trashed_with IS NULL');
    return spelling.pluck().get(pathKey(path));
  }

  /** Whether a message or mailbox has this folder to itself. */
  isOwnFolder(folder: string): boolean {
    return this.connection.sql('SELECT 1 FROM items WHERE own_key = ?').get(pathKey(folder)) !== undefined;
  }

  /** The id of the item that has this path, in the trash or not. */
  holderOf(path: string): string | undefined {
    return this.connection.sql<string>('SELECT id FROM items WHERE path_key = ?').pluck().get(pathKey(path));
  }

  anyOutsideTrashIn(folder: string): string | undefined {
    const inside = 'SELECT path FROM items WHERE path_key > ? AND path_key < ? AND +trashed_with IS NULL LIMIT 1';
    return this.connection
      .sql<string>(inside)
      .pluck()
      .get(...keysBelow(folder));
  }

  anyInside(folder: string): string | undefined {
    const inside = this.connection.sql<string>(`${INSIDE} LIMIT 1`);
    return inside.pluck().get(...keysBelow(folder));
  }

  allInside(folder: string): string[] {
    const inside = this.connection.sql<string>(INSIDE);
    return inside.pluck().all(...keysBelow(folder));
  }

  /** The length of the longest path inside. */
  longestInside(folder: string): number {
    let longest = 0;
    const inside = this.connection.sql<string>(INSIDE).pluck();
    for (const path of inside.iterate(...keysBelow(folder))) longest = Math.max(longest, path.length);
    return longest;
  }

  lastCounter(path: string): number {
    const counter = this.connection.sql<number>('SELECT counter FROM name_counters WHERE path_key = ?');
    return counter.pluck().get(pathKey(path)) ?? 1;
  }

  setLastCounter(path: string, counter: number): void {
    this.connection.sql('INSERT OR REPLACE INTO name_counters VALUES (?, ?)').run(pathKey(path), counter);
  }
}

import { join } from 'node:path';
import { RECOVERY_FILE } from '../../layout.ts';
import { log } from '../../log.ts';
import { factsFromRow, itemFromRow, type StoredEntry } from '../item-row.ts';
import { Connection } from '../sqlite/connection.ts';
import { openSqlite } from '../sqlite/open.ts';
import type { CopiedRow } from './recovery-copy.ts';

/** An item as a lost catalogue had it. `number` is its place in the order of storing. */
export type EarlierItem = StoredEntry & { number: number; editable: boolean };

export function earlierItemOf(row: CopiedRow): EarlierItem {
  const { number, trashed_with: trashedWith, editable } = row;
  // A row of an older format does not say whether a folder is its own.
  const facts = { ...factsFromRow(row), ...(row.own_key === undefined && { ownsFolder: undefined }) };
  return { item: itemFromRow(row), facts, trashedWith, number, editable: editable === 1 };
}

/** What the recovery copy remembers of a lost catalogue. Usually that is nothing. */
export class EarlierItems {
  #copy: Connection | undefined;

  constructor(private readonly root: string) {}

  byId(id: string): EarlierItem | undefined {
    return this.#find('id', id);
  }

  byPath(path: string): EarlierItem | undefined {
    return this.#find('path', path);
  }

  withHash(sha256: string): { id: string; path: string }[] {
    return this.#read('SELECT id, path FROM earlier WHERE sha256 = ? ORDER BY number', sha256);
  }

  close(): void {
    this.#copy?.database.close();
  }

  #find(column: string, value: string): EarlierItem | undefined {
    const query = `SELECT number, row FROM earlier WHERE ${column} = ? ORDER BY rowid DESC`;
    const [found] = this.#read<{ number: number; row: string }>(query, value);
    return found && earlierItemOf({ ...JSON.parse(found.row), number: found.number });
  }

  #read<Row>(query: string, value: string): Row[] {
    try {
      this.#copy ??= new Connection(openSqlite(join(this.root, RECOVERY_FILE), { fileMustExist: true }));
      return this.#copy.sql<Row>(query).all(value);
    } catch (error) {
      log('reading the recovery copy failed', error);
      return [];
    }
  }
}

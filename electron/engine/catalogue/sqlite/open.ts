import { existsSync, readFileSync } from 'node:fs';
import Sqlite, { type Database, type Options } from 'better-sqlite3';
import { codeOf } from '../../../contract/failure.ts';
import { sqliteBinding } from './binding.ts';

/** The two header bytes that say whether a database uses WAL. */
const FORMAT_FIELDS = [18, 20] as const;
const ROLLBACK_FORMAT = 1;

export function openSqlite(path: string | Buffer, options: Options): Database {
  return new Sqlite(path, { ...options, nativeBinding: sqliteBinding() });
}

/**
 * SQLite cannot read a WAL database without creating files beside it. Where that is not allowed, as on a read-only
 * drive, this reads a copy in memory, provided that no log holds later changes.
 */
export function openEvenIfReadOnly(path: string, options: Options): Database {
  const database = openSqlite(path, options);
  try {
    database.pragma('user_version');
    return database;
  } catch (error) {
    database.close();
    if (!/^SQLITE_(READONLY|CANTOPEN)/.test(codeOf(error)) || existsSync(`${path}-wal`)) throw error;
    return openSqlite(readFileSync(path).fill(ROLLBACK_FORMAT, ...FORMAT_FIELDS), { readonly: true });
  }
}

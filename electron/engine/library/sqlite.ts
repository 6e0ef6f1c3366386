import Sqlite, { type Database, type Options } from 'better-sqlite3';
import { sqliteBinding } from './sqlite-binding.ts';

export function openSqlite(path: string, options: Options): Database {
  return new Sqlite(path, { ...options, nativeBinding: sqliteBinding() });
}

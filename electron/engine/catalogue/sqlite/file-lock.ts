import { codeOf } from '../../../contract/failure.ts';
import { openSqlite } from './open.ts';

// Node has no file locks of its own, and SQLite's work on every system. The system drops one however its process ends.

export interface FileLock {
  close(): unknown;
}

/** Throws if another holds it. */
export function takeLock(path: string): FileLock {
  const lock = openSqlite(path, { timeout: 0 });
  try {
    return lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
  } catch (error) {
    lock.close();
    throw error;
  }
}

export function isLocked(path: string): boolean {
  try {
    takeLock(path).close();
    return false;
  } catch (error) {
    // A lock that cannot be tested, such as another user's, counts as held.
    return codeOf(error) !== 'SQLITE_NOTADB';
  }
}

import { join } from 'node:path';
import { CATALOGUE_FILE } from '../../layout.ts';
import { withRetries } from '../../retry.ts';
import { LOCK_WAIT_MS } from '../catalogue.ts';
import type { Connection } from '../sqlite/connection.ts';
import { openSqlite, spillToStaging } from '../sqlite/open.ts';
import { searchIndexesOf } from './rows.ts';

const CHECKPOINT_WAIT_MS = 30_000;

/**
 * Writes the catalogue anew from the rows that it still has. SQLite's `secure_delete` would not do: it slows every
 * write, and leaves both the search indexes and stale copies of rows within pages.
 */
export function rewriteCatalogue(root: string, onProgress: (done: number, total: number) => void): void {
  // A connection of its own, since the others keep temporary data in memory.
  const database = openSqlite(join(root, CATALOGUE_FILE), { timeout: LOCK_WAIT_MS, fileMustExist: true });
  try {
    spillToStaging(database, root);
    database.exec('PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON');
    // An index only marks a row as deleted, until it is merged. The first pass may do no more than finish a merge
    // that had copied the row already; the second costs nothing otherwise.
    const merges = searchIndexesOf(database).map((name) =>
      `INSERT INTO ${name} (${name}) VALUES ('optimize');`.repeat(2),
    );
    const steps = [...merges, 'VACUUM'];
    for (const [done, step] of steps.entries()) {
      onProgress(done, steps.length);
      database.exec(step);
    }
    onProgress(steps.length, steps.length);
  } finally {
    database.close();
  }
}

/** The write-ahead log holds old pages until it is cut to nothing, which waits for readers that still use them. */
export function emptyWriteAheadLog({ database }: Connection): void {
  function checkpoint(): void {
    const [{ busy, log }] = database.pragma('wal_checkpoint(TRUNCATE)') as [{ busy: number; log: number }];
    // SQLite waits for readers and writers, but not for another connection's checkpoint, which it reports as -1.
    const code = log === -1 ? 'SQLITE_BUSY_CHECKPOINT' : 'SQLITE_BUSY';
    if (busy) throw Object.assign(new Error('The write-ahead log is in use.'), { code });
  }
  withRetries(checkpoint, /_CHECKPOINT$/, CHECKPOINT_WAIT_MS);
}

import { existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { IntrayError } from '../../contract/failure.ts';
import { CATALOGUE_FILE, JOURNAL_FOLDER, PRIVATE_FOLDER, STAGING_FOLDER, TRASH_FOLDER } from '../layout.ts';
import { withRetries } from '../retry.ts';
import { flushFolderSync } from '../storage/flush.ts';
import { FORMAT_VERSION, migrate, versionOf } from './migrations/migrate.ts';
import { isShared } from './sqlite/network-share.ts';
import { openEvenIfReadOnly } from './sqlite/open.ts';

export const LOCK_WAIT_MS = 120_000;

/** Opens the library's catalogue, creating or migrating it as needed. */
export function openCatalogue(root: string): Database {
  // Staging is made after the catalogue, so it shows that there once was one.
  const wasSetUp = existsSync(join(root, STAGING_FOLDER));
  const path = join(root, CATALOGUE_FILE);
  if (wasSetUp && !existsSync(path)) throw missingCatalogue(root);
  if (!wasSetUp) mkdirSync(dirname(path), { recursive: true });

  const database = openEvenIfReadOnly(path, { timeout: LOCK_WAIT_MS });
  try {
    const shared = isShared(root);
    // WAL needs memory shared by all who open the file, which machines on a network do not have.
    if (shared) setJournalMode(database, 'delete');
    const version = versionOf(database);
    if (version === 0 && wasSetUp) throw missingCatalogue(root);
    if (version > FORMAT_VERSION) throw newerCatalogue(root, version);
    // Only a new catalogue gets WAL: one that was ever shared stays safe when its own machine opens it.
    if (version === 0 && !shared) setJournalMode(database, 'wal');
    database.exec('PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON; PRAGMA foreign_keys = ON');
    // Temporary tables hold mail too, and mail is written nowhere but in the library.
    database.exec('PRAGMA temp_store = MEMORY');
    if (version < FORMAT_VERSION) migrate(database);
    createPrivateFolders(root);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

function setJournalMode(database: Database, mode: 'wal' | 'delete'): void {
  // SQLite does not wait for its lock when it changes modes.
  withRetries(() => database.pragma(`journal_mode = ${mode}`), /^SQLITE_BUSY/);
}

function createPrivateFolders(root: string): void {
  const missing = [JOURNAL_FOLDER, TRASH_FOLDER, STAGING_FOLDER].filter((folder) => !existsSync(join(root, folder)));
  if (missing.length === 0) return;
  for (const folder of missing) mkdirSync(join(root, folder), { recursive: true });
  for (const folder of [join(root, PRIVATE_FOLDER), root]) flushFolderSync(folder);
}

function missingCatalogue(root: string): IntrayError {
  return new IntrayError(
    'library-damaged',
    `The catalogue of ${root} is missing or empty. Your files are untouched: run "intray rebuild" to make a new one from them.`,
  );
}

function newerCatalogue(root: string, version: number): IntrayError {
  return new IntrayError(
    'library-too-new',
    `${root} was written by a newer Intray (format ${version}; this one reads up to ${FORMAT_VERSION}). Update Intray to open it.`,
  );
}

import { existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { IntrayError } from '../../contract/failure.ts';
import { CATALOGUE_FILE, STAGING_FOLDER } from '../layout.ts';
import { withRetries } from '../retry.ts';
import { adviceOnCatalogue } from '../system-errors.ts';
import { Items } from './items.ts';
import { FORMAT_VERSION, migrate, versionOf } from './migrations/migrate.ts';
import { FolderIndex } from './organising/folders.ts';
import { PathIndex } from './paths.ts';
import { RecoveryCopy } from './recovery/recovery-copy.ts';
import { Connection } from './sqlite/connection.ts';
import { isShared, openEvenIfReadOnly } from './sqlite/open.ts';
import { Stamps } from './stamps.ts';
import { CatalogueWriter } from './writer.ts';

export const LOCK_WAIT_MS = 120_000;

/** A library's database. Only the files of this folder use its `sql`. */
export class Catalogue extends Connection {
  readonly items = new Items(this);
  readonly folders = new FolderIndex(this);
  readonly paths = new PathIndex(this);
  readonly stamps = new Stamps(this);
  readonly recoveryCopy: RecoveryCopy;

  /** Creates or migrates it as needed. */
  constructor(root: string) {
    super(openDatabase(root));
    this.recoveryCopy = new RecoveryCopy(root, this);
  }

  /** Runs `work` under the write lock. Its changes are recorded, and announced to webhooks, in the same transaction. */
  write<T>(work: (writer: CatalogueWriter) => T): T {
    const transaction = this.database.transaction(() => {
      const writer = new CatalogueWriter(this);
      const result = work(writer);
      writer.recordChanges();
      return result;
    });
    const result = transaction.immediate();
    if (!this.database.inTransaction) this.recoveryCopy.tryToUpdate();
    return result;
  }

  /** Makes `work` fail at once where it would wait for another writer. */
  withoutWaiting<T>(work: () => T): T {
    this.database.pragma('busy_timeout = 0');
    try {
      return work();
    } finally {
      this.database.pragma(`busy_timeout = ${LOCK_WAIT_MS}`);
    }
  }

  /** The name of the journal entry that committed last. */
  get journalEntry(): string | null | undefined {
    return this.sql<string | null>('SELECT last_committed FROM journal').pluck().get();
  }

  set journalEntry(name: string) {
    this.sql('UPDATE journal SET last_committed = ?').run(name);
  }

  isSound(): boolean {
    return this.database.pragma('integrity_check(1)', { simple: true }) === 'ok';
  }

  close(): void {
    this.database.close();
  }
}

function openDatabase(root: string): Database {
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

function missingCatalogue(root: string): IntrayError {
  return new IntrayError(
    'library-damaged',
    `The catalogue of ${root} is missing or empty. Your files are untouched. ${adviceOnCatalogue()}`,
  );
}

function newerCatalogue(root: string, version: number): IntrayError {
  return new IntrayError(
    'library-too-new',
    `${root} was written by a newer Intray (format ${version}; this one reads up to ${FORMAT_VERSION}). Update Intray to open it.`,
  );
}

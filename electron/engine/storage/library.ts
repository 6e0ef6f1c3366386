import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Database } from 'better-sqlite3';
import { IntrayError } from '../../contract/failure.ts';
import type { Item } from '../../contract/item.ts';
import { LOCK_WAIT_MS, openCatalogue } from '../catalogue/catalogue.ts';
import { Items } from '../catalogue/items.ts';
import { type Statements, statementCache } from '../catalogue/sqlite/connection.ts';
import { extensionOf } from '../filing/names.ts';
import { PathAllocator } from '../filing/path-allocator.ts';
import { PRIVATE_FOLDER, STAGING_FOLDER, TRASH_FOLDER } from '../layout.ts';
import { codeOf, toFailure } from '../system-errors.ts';
import { Journal, type Move } from './journal.ts';
import { abandonedStaging, discard, Staging } from './staging.ts';

const CLAIM_ATTEMPTS = 5;

/** Asks for a move, which is made when the transaction's work returns. Paths are relative to the library. */
export type MoveFile = (from: string, to: string) => void;

/** In the home folder, because Documents is often synced to a cloud. */
export function defaultLibraryRoot(): string {
  return process.env.INTRAY_LIBRARY || join(homedir(), 'Intray');
}

export function trashPathOf(item: Item): string {
  return `${TRASH_FOLDER}/${item.id}${extensionOf(item.path)}`;
}

/** A folder of stored files and its catalogue. Any number of processes may have it open. */
export class Library {
  readonly root: string;
  readonly database: Database;
  readonly sql: Statements;
  readonly items: Items;
  readonly paths: PathAllocator;
  readonly #journal: Journal;
  #staging: Staging | undefined;

  /** Creates the library unless `mustExist`, and undoes what a dead process left half done. */
  static open(folder: string, { mustExist = false } = {}): Library {
    const root = resolve(folder);
    if (mustExist && !existsSync(join(root, PRIVATE_FOLDER))) {
      throw new IntrayError(
        'not-found',
        `There is no library at ${root}. Check the path, and that its drive is connected.`,
      );
    }
    let library: Library | undefined;
    try {
      library = new Library(root, openCatalogue(root));
      library.#recover();
      return library;
    } catch (error) {
      library?.close();
      const { code, message } = toFailure(error, `open the library at ${root}`);
      throw new IntrayError(code, message, { cause: error });
    }
  }

  private constructor(root: string, database: Database) {
    this.root = root;
    this.database = database;
    this.sql = statementCache(database);
    this.items = new Items(this.sql);
    this.paths = new PathAllocator(root, this.sql);
    this.#journal = new Journal(root, database);
  }

  /**
   * Changes the catalogue and moves files, durably and all or nothing. `work` is synchronous, and runs again if a
   * stranger takes one of its names at the last moment.
   */
  write<T>(work: (move: MoveFile) => T): T {
    for (let attempt = 1; ; attempt += 1) {
      const moves: Move[] = [];
      try {
        const [result, entry] = this.#locked(() => {
          const result = work((from, to) => moves.push({ from, to }));
          return [result, moves.length > 0 ? this.#journal.apply(moves) : undefined] as const;
        });
        if (entry) this.#journal.forget(entry);
        return result;
      } catch (error) {
        if (moves.length > 0) this.#undoFailedWrite();
        if (codeOf(error) !== 'EEXIST' || attempt === CLAIM_ATTEMPTS) throw error;
      }
    }
  }

  /** An unused path, relative to the library, for work in progress. Not for use inside `write`. */
  stagingPath(): string {
    this.#staging ??= this.#locked(() => new Staging(this.root));
    return this.#staging.nextPath();
  }

  absolute(relativePath: string): string {
    return join(this.root, relativePath);
  }

  /** The absolute path of an item's bytes, in the trash too. */
  fileOf(item: Item): string {
    const path = this.absolute(this.items.trashedWith(item.id) ? trashPathOf(item) : item.path);
    if (existsSync(path)) return path;
    throw new IntrayError(
      'not-found',
      `${item.name} is no longer at ${path}: it was moved or deleted outside Intray. Put it back, or add it again.`,
    );
  }

  close(): void {
    this.#staging?.close();
    this.database.close();
  }

  #locked<T>(work: () => T): T {
    return this.database
      .transaction(() => {
        this.#journal.settle();
        return work();
      })
      .immediate();
  }

  #undoFailedWrite(): void {
    try {
      this.#locked(() => {});
    } catch {
      // The journal entry stays, and the next writer undoes it.
    }
  }

  #recover(): void {
    if (!this.#journal.hasEntries && readdirSync(this.absolute(STAGING_FOLDER)).length === 0) return;
    // Whoever holds the lock has settled the journal already, so a reader need not wait for it.
    this.database.pragma('busy_timeout = 0');
    try {
      for (const path of this.#locked(() => abandonedStaging(this.root))) discard(path);
    } catch (error) {
      if (!/^SQLITE_(BUSY|READONLY)/.test(codeOf(error))) throw error;
    } finally {
      this.database.pragma(`busy_timeout = ${LOCK_WAIT_MS}`);
    }
  }
}

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../../../contract/failure.ts';
import { RECOVERY_FILE } from '../../layout.ts';
import { log } from '../../log.ts';
import type { ItemRow } from '../item-row.ts';
import { Connection } from '../sqlite/connection.ts';
import { openSqlite, spillToStaging } from '../sqlite/open.ts';

const LOCK_WAIT_MS = 30_000;
const DAMAGED = /^SQLITE_(CORRUPT|NOTADB)/;

const SCHEMA = `
  CREATE TABLE IF NOT EXISTS items (number INTEGER PRIMARY KEY, id, path, sha256, row);
  -- The items of a catalogue that was lost, until a rebuild has used them.
  CREATE TABLE IF NOT EXISTS earlier (number, id PRIMARY KEY, path, sha256, row);
  CREATE INDEX IF NOT EXISTS earlier_by_path ON earlier (path);
  CREATE INDEX IF NOT EXISTS earlier_by_hash ON earlier (sha256);
  CREATE TABLE IF NOT EXISTS state (item, touch, erasure, change, mark, needs_vacuum)`;

export type CopiedRow = ItemRow & { editable?: number | null };

/** The latest number of each kind in the catalogue. */
interface Position {
  item: number;
  touch: number;
  erasure: number;
  change: number;
}

type State = Position & { mark: string; needs_vacuum: number };

/**
 * A second database with a copy of each item's row, for what the files cannot tell: ids, tags, notes, given names and
 * the trash. It notes how far it has got, so whatever a kill or a fault leaves undone is done after the next write.
 */
export class RecoveryCopy {
  readonly #path: string;
  #copied: Position | undefined;

  constructor(
    private readonly root: string,
    private readonly catalogue: Connection,
  ) {
    this.#path = join(root, RECOVERY_FILE);
  }

  /** For after a commit, which stands whatever becomes of this. */
  tryToUpdate(): void {
    try {
      this.update();
    } catch (error) {
      log('updating the recovery copy failed', error);
    }
  }

  update(): void {
    if (this.#copied && isSamePosition(this.#copied, positionOf(this.catalogue))) return;
    // The catalogue is read under the copy's lock, so that an older state never overwrites a newer one.
    const copyNews = (copy: Connection): Position => this.catalogue.snapshot(() => copyRows(this.catalogue, copy));
    try {
      this.#copied = this.#write(copyNews);
    } catch (error) {
      // The damage may be the catalogue's, and then the copy is needed more than ever.
      if (!DAMAGED.test(codeOf(error)) || !this.#isDamaged()) throw error;
      for (const suffix of ['-journal', '']) rmSync(this.#path + suffix, { force: true });
      this.#copied = this.#write(copyNews);
    }
  }

  /** Deletes the lost catalogue's items, once a rebuild has found all that it can or something was erased. */
  forgetEarlierItems(): void {
    this.#write((copy) => {
      if (copy.sql('DELETE FROM earlier').run().changes > 0) copy.sql('UPDATE state SET needs_vacuum = 1').run();
    });
  }

  #write<T>(work: (copy: Connection) => T): T {
    const database = openSqlite(this.#path, { timeout: LOCK_WAIT_MS });
    try {
      // A commit empties the journal, since a virus scanner may keep it from being deleted.
      database.exec('PRAGMA temp_store = MEMORY; PRAGMA fullfsync = ON; PRAGMA journal_mode = TRUNCATE');
      const copy = new Connection(database);
      const result = database.transaction(() => database.exec(SCHEMA) && work(copy)).immediate();
      // Only a rewrite is sure to leave nothing of a deleted row in the unused parts of pages.
      if (stateOf(copy)?.needs_vacuum) {
        spillToStaging(database, this.root);
        database.exec('VACUUM; UPDATE state SET needs_vacuum = 0');
      }
      return result;
    } finally {
      database.close();
    }
  }

  #isDamaged(): boolean {
    const database = openSqlite(this.#path, { timeout: LOCK_WAIT_MS });
    try {
      return database.pragma('integrity_check(1)', { simple: true }) !== 'ok';
    } catch (error) {
      return DAMAGED.test(codeOf(error));
    } finally {
      database.close();
    }
  }
}

function copyRows(catalogue: Connection, copy: Connection): Position {
  const [state, now] = [stateOf(copy), positionOf(catalogue)];
  const isFollowing = state?.mark === markOf(catalogue, state?.change ?? 0) && state.touch <= now.touch;
  if (isFollowing && isSamePosition(state, now)) return now;

  const insert = copy.sql('INSERT OR REPLACE INTO items VALUES (?, ?, ?, ?, ?)');
  const rows = rowsToCopy(catalogue);
  const one = catalogue.sql(`${rows} WHERE number = ?`).raw();
  const newer = catalogue.sql(`${rows} WHERE number > ?`).raw();
  if (isFollowing) {
    const touched = catalogue.sql<number>('SELECT number FROM touched_items WHERE serial > ? AND +number <= ?');
    for (const number of touched.pluck().iterate(state.touch, state.item)) {
      const row = one.get(number);
      if (row) insert.run(row);
      else copy.sql('DELETE FROM items WHERE number = ?').run(number);
    }
  } else {
    copy.database.exec(`
      INSERT INTO earlier SELECT * FROM items WHERE true
      ON CONFLICT DO UPDATE SET (path, sha256, row) = (excluded.path, excluded.sha256, excluded.row);
      DELETE FROM items`);
  }
  for (const row of newer.iterate(isFollowing ? state.item : 0)) insert.run(row);

  // Nothing says which of a lost catalogue's rows were the erased item's, so they all go.
  const hasErased = isFollowing && state.erasure < now.erasure;
  if (hasErased) copy.sql('DELETE FROM earlier').run();
  copy.sql('DELETE FROM state').run();
  copy
    .sql('INSERT INTO state VALUES (@item, @touch, @erasure, @change, @mark, @needsVacuum)')
    .run({ ...now, mark: markOf(catalogue, now.change), needsVacuum: Number(hasErased || (state?.needs_vacuum ?? 0)) });
  return now;
}

/** A query for rows as the copy holds them, without the columns that only repeat others for the sake of an index. */
function rowsToCopy(catalogue: Connection): string {
  const columns = catalogue.sql<string>(`
    SELECT group_concat(quote(name) || ', items.' || name) FROM pragma_table_info('items')
    WHERE name NOT IN ('path_key', 'home_key', 'title', 'dated_at')`);
  const row = `json_object(${columns.pluck().get()}, 'editable', editable)`;
  return `SELECT number, id, path, sha256, ${row} FROM items LEFT JOIN stamps USING (number)`;
}

function stateOf(copy: Connection): State | undefined {
  return copy.sql<State>('SELECT * FROM state').get();
}

function positionOf(catalogue: Connection): Position {
  const position = catalogue.sql(`
    SELECT coalesce((SELECT seq FROM sqlite_sequence WHERE name = 'items'), 0) AS item,
      coalesce((SELECT max(serial) FROM touched_items), 0) AS touch, (SELECT begun FROM erasures) AS erasure,
      coalesce((SELECT max(number) FROM changes), 0) AS change`);
  return position.get() as Position;
}

/** A change that touches no item, such as an export, is not worth a write. */
function isSamePosition(first: Position, second: Position): boolean {
  return first.item === second.item && first.touch === second.touch && first.erasure === second.erasure;
}

/** Tells a new catalogue, or one that was put back from a backup, from the one that the copy was following. */
function markOf(catalogue: Connection, change: number): string {
  const mark = 'SELECT json_array(id, (SELECT at FROM changes WHERE number = ?)) FROM library';
  return catalogue.sql<string>(mark).pluck().get(change) ?? '';
}

import type { Database } from 'better-sqlite3';
import type { Holder } from '../../../contract/history.ts';
import { inGroups } from '../../groups.ts';
import { WITH_TREE } from '../items.ts';
import type { Connection } from '../sqlite/connection.ts';

/** A statement keeps what it changes in memory, so many rows are changed a page at a time. */
export const PAGE_ROWS = 200;

/** FTS5's own default, as a percentage. */
const USUAL_DELETE_MERGE = 10;

/** How far the erasures have got. Each figure counts them from the library's start. */
export interface ErasureState {
  begun: number;
  rewritten: number;
  finished: number;
}

export function erasureState(catalogue: Connection): ErasureState {
  return catalogue.sql('SELECT * FROM erasures').get() as ErasureState;
}

export function noteErasureStep(catalogue: Connection, step: 'rewritten' | 'finished', erasure: number): void {
  catalogue.sql(`UPDATE erasures SET ${step} = max(${step}, ?)`).run(erasure);
}

/** False again once the same item has been imported. */
export function isErased(catalogue: Connection, id: string): boolean {
  const erased = 'SELECT 1 FROM erased_items WHERE id = @id AND NOT EXISTS (SELECT 1 FROM items WHERE id = @id)';
  return catalogue.sql(erased).get({ id }) !== undefined;
}

/** The ids of the items that were removed, less what went along with them, a page at a time. */
export function* removalsInTrash(catalogue: Connection): Generator<string[]> {
  const after = catalogue
    .sql<string>(`SELECT DISTINCT trashed_with FROM items WHERE trashed_with > ? ORDER BY 1 LIMIT ${PAGE_ROWS}`)
    .pluck();
  for (let page = after.all(''); page.length > 0; page = after.all(page.at(-1))) yield page;
}

/** For the `CatalogueWriter`. Gives how many there were. */
export function deleteTrashedRows(catalogue: Connection, onProgress: (done: number, total: number) => void): number {
  // Children first.
  const numbers = catalogue
    .sql<number>('SELECT number FROM items INDEXED BY items_in_trash WHERE trashed_with NOT NULL ORDER BY +number DESC')
    .pluck()
    .all();
  const inPage = 'FROM items WHERE number IN (SELECT value FROM json_each(?))';
  if (numbers.length === 0) return 0;
  // FTS5 would rewrite an index for each tenth of it that goes, and the erasure rewrites them all in the end.
  setDeleteMerge(catalogue, 0);
  let done = 0;
  for (const group of inGroups(numbers, PAGE_ROWS)) {
    onProgress(done, numbers.length);
    done += group.length;
    const page = JSON.stringify(group);
    catalogue.sql(`INSERT OR REPLACE INTO erased_items SELECT id, parent_id ${inPage}`).run(page);
    catalogue.sql(`DELETE ${inPage}`).run(page);
  }
  setDeleteMerge(catalogue, USUAL_DELETE_MERGE);
  catalogue.sql('UPDATE erasures SET begun = begun + 1').run();
  onProgress(numbers.length, numbers.length);
  return numbers.length;
}

function setDeleteMerge(catalogue: Connection, percent: number): void {
  for (const name of searchIndexesOf(catalogue.database)) {
    catalogue.sql(`INSERT INTO ${name} (${name}, rank) VALUES ('deletemerge', ${percent})`).run();
  }
}

export function searchIndexesOf(database: Database): string[] {
  const indexes = "SELECT name FROM sqlite_schema WHERE sql GLOB 'CREATE VIRTUAL TABLE * USING fts5 (*'";
  return database.prepare<[], string>(indexes).pluck().all();
}

/**
 * The top-level items that hold what was removed: because it came out of them, or because they have the same file or
 * message. Only what a person chose is looked for, not each logo and footer that went along with it.
 */
export function holdersOfTrash(catalogue: Connection): Holder[] {
  const holders = catalogue.sql<Omit<Holder, 'otherItems'>>(`
    WITH RECURSIVE
      removed AS (SELECT parent_id, sha256, size, fingerprint FROM items WHERE trashed_with NOT NULL AND trashed_with = id),
      holders (id) AS (
        SELECT parent_id FROM removed
        UNION SELECT id FROM items WHERE +trashed_with IS NULL AND (
          +sha256 IN (SELECT sha256 FROM removed WHERE size > 0) OR +fingerprint IN (SELECT fingerprint FROM removed))
        UNION SELECT parent_id FROM holders CROSS JOIN items USING (id))
    SELECT id, kind, path FROM holders CROSS JOIN items USING (id)
    WHERE parent_id IS NULL AND trashed_with IS NULL ORDER BY number`);
  const below = catalogue.sql<number>(
    `${WITH_TREE} SELECT count(*) - 1 FROM tree CROSS JOIN items USING (id) WHERE trashed_with IS NULL`,
  );
  return holders.all().map((holder) => ({ ...holder, otherItems: below.pluck().get(holder.id) ?? 0 }));
}

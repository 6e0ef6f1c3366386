import { IntrayError } from '../../contract/failure.ts';
import { type HistoryEntry, WHOLE_LIBRARY } from '../../contract/history.ts';
import { adviceOnMissing } from '../advice.ts';
import type { JobProgress } from '../job-progress.ts';
import type { Connection } from './sqlite/connection.ts';

const PAGE_ROWS = 1000;
export const ROWS_A_TURN = 20_000;
const ARRIVALS = ['added', 'imported', 'found'];
/** The rest are steps of Intray's own work, which nobody chose. */
const SHOWN = "action NOT IN ('indexed', 'filled')";

/** Oldest first, a page at a time, so that a slow consumer holds no lock. */
export function* wholeHistory(catalogue: Connection): Generator<HistoryEntry> {
  const page = catalogue.sql<HistoryEntry & { number: number }>(`
    SELECT number, at, actor, action, id FROM changes WHERE number > ? AND ${SHOWN} ORDER BY number LIMIT ${PAGE_ROWS}`);
  for (let after: number | undefined = 0; after !== undefined; ) {
    const rows = page.all(after);
    for (const { number, ...entry } of rows) yield entry;
    after = rows[PAGE_ROWS - 1]?.number;
  }
}

/** What happened to an item, erased or not, and to those that it lay within at the time. Oldest first. */
export async function historyOf(catalogue: Connection, id: string, progress: JobProgress): Promise<HistoryEntry[]> {
  const lineage = lineageOf(catalogue, id);
  const entries = await changesTo(catalogue, [...lineage, WHOLE_LIBRARY], progress);
  if (lineage.length === 1 && !isKnown(catalogue, id) && !entries.some((entry) => entry.id === id)) {
    const next = adviceOnMissing({ commandLine: '"intray list --all" shows the ids.' });
    throw new IntrayError('not-found', `No item has or had the id ${id}. ${next}`);
  }
  return [...whilePresent(entries, lineage)].map((entry) => (entry.id === WHOLE_LIBRARY ? { ...entry, id } : entry));
}

/** This reads the whole table, and lets other queries in. An index would make every input pay for a rare question. */
async function changesTo(catalogue: Connection, ids: string[], progress: JobProgress): Promise<HistoryEntry[]> {
  const last = catalogue.sql<number | null>('SELECT max(number) FROM changes').pluck().get() ?? 0;
  const between = catalogue.sql<HistoryEntry>(`
    SELECT at, actor, action, id FROM changes
    WHERE number > ? AND number <= ? AND id IN (SELECT value FROM json_each(?)) AND ${SHOWN} ORDER BY number`);
  const entries: HistoryEntry[] = [];
  for (let after = 0; after < last; after += ROWS_A_TURN) {
    entries.push(...between.all(after, after + ROWS_A_TURN, JSON.stringify(ids)));
    await progress.advance();
  }
  return entries;
}

/** Leaves out what happened around an item before it came, while it was in the trash, and after it was erased. */
function* whilePresent(entries: HistoryEntry[], lineage: string[]): Generator<HistoryEntry> {
  const arrivals = entries.filter(({ action }) => ARRIVALS.includes(action));
  const cameWith = lineage.find((id) => arrivals.some((entry) => entry.id === id));
  // An item of format 4 has no recorded arrival.
  let isHere = cameWith === undefined || entries.find(({ id }) => id === cameWith)?.action === 'removed';
  let wasErased = false;
  let removedWith: string | undefined;
  for (const entry of entries) {
    const { id, action } = entry;
    if (ARRIVALS.includes(action) && (id === cameWith || wasErased)) [isHere, wasErased] = [true, false];
    if (id !== lineage[0] && !(isHere && (removedWith ?? id) === id)) continue;
    yield entry;
    if (action === 'removed') removedWith = id;
    if (action === 'restored' || action === 'erased') removedWith = undefined;
    if (action === 'erased') [isHere, wasErased] = [false, true];
  }
}

/** An item's id, followed by those of the items that it lies or lay within. */
function lineageOf(catalogue: Connection, id: string): string[] {
  return catalogue
    .sql<string>(`
      WITH RECURSIVE lineage (id) AS (
        SELECT ? UNION SELECT coalesce(
          (SELECT parent_id FROM items WHERE id = lineage.id), (SELECT parent_id FROM erased_items WHERE id = lineage.id))
        FROM lineage)
      SELECT id FROM lineage WHERE id NOT NULL`)
    .pluck()
    .all(id);
}

function isKnown(catalogue: Connection, id: string): boolean {
  const known = 'SELECT 1 FROM items WHERE id = @id UNION ALL SELECT 1 FROM erased_items WHERE id = @id';
  return catalogue.sql(known).get({ id }) !== undefined;
}

import { IntrayError } from '../../contract/failure.ts';
import type { ItemRow, StoredEntry } from './item-row.ts';
import { factsFromRow, itemFromRow } from './item-row.ts';
import type { Connection } from './sqlite/connection.ts';

const PAGE_ROWS = 500;

const EVERYTHING = 'SELECT number FROM items WHERE trashed_with IS NULL ORDER BY number';
const TREES = `
  WITH RECURSIVE tree (id) AS (
    SELECT value FROM json_each(?) UNION SELECT items.id FROM items JOIN tree ON items.parent_id = tree.id
  )
  SELECT number FROM tree JOIN items USING (id) WHERE trashed_with IS NULL ORDER BY number`;

type Row = ItemRow & { parent_number: number | null; parent_path: string | null };

export interface Selected extends StoredEntry {
  /** The path of its parent, if that is not selected. */
  absentParentPath?: string;
  /** How many selected items it lies within. */
  depth: number;
}

/**
 * Settles which items an export holds: these with their trees, or all. What others store from then on is left out.
 * The entries come parents first, and hold no lock between them.
 */
export function selectTrees(catalogue: Connection, ids?: string[]): { bytes: number; entries: Iterable<Selected> } {
  return catalogue.snapshot(() => {
    const query = catalogue.sql<number>(ids ? TREES : EVERYTHING).pluck();
    const numbers = ids ? query.all(JSON.stringify(ids)) : query.all();
    const total = catalogue.sql<number>('SELECT total(size) FROM json_each(?) CROSS JOIN items ON number = value');
    // A mailbox or a blob may be opened during the export, and must not claim children that are left out.
    const unopened = catalogue.sql<Partial<ItemRow>>(`
      SELECT number, status, warnings, unfinished FROM items WHERE status <> 'ok' AND (unfinished OR status = 'locked')`);
    const entries = entriesOf(catalogue, numbers, new Map(unopened.all().map((row) => [row.number, row])));
    return { bytes: total.pluck().get(JSON.stringify(numbers)) ?? 0, entries };
  });
}

function* entriesOf(catalogue: Connection, numbers: number[], unopened: Map<unknown, object>): Generator<Selected> {
  // By number: 1 more than the depth, and 0 for what is not selected.
  const levels = new Uint8Array((numbers.at(-1) ?? 0) + 1);
  const page = catalogue.sql<Row>(`
    SELECT items.*, parents.number AS parent_number, parents.path AS parent_path
    FROM json_each(?) CROSS JOIN items ON items.number = value LEFT JOIN items AS parents ON parents.id = items.parent_id
    ORDER BY key`);

  for (let start = 0; start < numbers.length; start += PAGE_ROWS) {
    const wanted = numbers.slice(start, start + PAGE_ROWS);
    const rows = page.all(JSON.stringify(wanted));
    if (rows.length < wanted.length) {
      throw new IntrayError('source-changed', 'Items were deleted or refiled during the export. Export again.');
    }
    for (const row of rows) {
      const depth = levels[row.parent_number ?? 0] ?? 0;
      levels[row.number] = depth + 1;
      Object.assign(row, unopened.get(row.number));
      const absentParentPath = depth > 0 ? undefined : (row.parent_path ?? undefined);
      yield { item: itemFromRow(row), facts: factsFromRow(row), absentParentPath, depth };
    }
  }
}

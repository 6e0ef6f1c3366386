import { IntrayError } from '../../../contract/failure.ts';
import type { ExportRequest } from '../../../contract/transfer.ts';
import { type ItemRow, itemFromRow } from '../../catalogue/item-row.ts';
import { originsIn } from '../../catalogue/origins.ts';
import { matchingItems } from '../../catalogue/search/search.ts';
import type { JobProgress } from '../../job-progress.ts';
import type { Library } from '../../storage/library.ts';
import type { ManifestRecord } from '../manifest/manifest.ts';
import { ExportedNames } from './exported-names.ts';

const PAGE_ROWS = 500;

const EVERYTHING = 'SELECT number FROM items WHERE trashed_with IS NULL ORDER BY number';
const TREES = `
  WITH RECURSIVE tree (id) AS (
    SELECT value FROM json_each(?) UNION SELECT items.id FROM items JOIN tree ON items.parent_id = tree.id
  )
  SELECT number FROM tree JOIN items USING (id) WHERE trashed_with IS NULL ORDER BY number`;

type Row = ItemRow & { parent_number: number | null; parent_path: string | null };

export interface Selection {
  bytes: number;
  /** Parents first. It holds no lock between them. */
  records: Iterable<ManifestRecord>;
}

/** Settles what an export holds. What others store from then on is left out. */
export async function select(library: Library, request: ExportRequest, progress: JobProgress): Promise<Selection> {
  const ids = await chosenIds(library, request, progress);
  const snapshot = library.database.transaction(() => ({
    numbers: ids
      ? library.sql<number>(TREES).pluck().all(JSON.stringify(ids))
      : library.sql<number>(EVERYTHING).pluck().all(),
    // A mailbox or a blob may be opened during the export, and must not claim children that are left out.
    unopened: library
      .sql<Partial<ItemRow>>(`
        SELECT number, status, warnings, unfinished FROM items WHERE status <> 'ok' AND (unfinished OR status = 'locked')`)
      .all(),
  }));
  const { numbers, unopened } = snapshot.deferred();
  const bytes = library
    .sql<number>('SELECT total(size) FROM json_each(?) CROSS JOIN items ON number = value')
    .pluck()
    .get(JSON.stringify(numbers));
  return { bytes: bytes ?? 0, records: recordsOf(library, numbers, new Map(unopened.map((row) => [row.number, row]))) };
}

async function chosenIds(
  library: Library,
  { ids, query }: ExportRequest,
  progress: JobProgress,
): Promise<string[] | undefined> {
  const trashed = ids?.find((id) => library.items.trashedWith(id));
  if (trashed) {
    throw new IntrayError('refused', `${library.items.get(trashed).name} is in the trash. Restore it to export it.`);
  }
  if (!query?.trim()) return ids;
  const chosen = [...(ids ?? [])];
  for (const { id } of matchingItems(library, query)) {
    chosen.push(id);
    await progress.advance();
  }
  return chosen;
}

function* recordsOf(
  library: Library,
  numbers: number[],
  unopened: Map<number | undefined, Partial<ItemRow>>,
): Generator<ManifestRecord> {
  const names = new ExportedNames(library.paths);
  const origins = originsIn(library);
  const exported = new Uint8Array((numbers.at(-1) ?? 0) + 1);
  const page = library.sql<Row>(`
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
      exported[row.number] = 1;
      const record: ManifestRecord = itemFromRow(Object.assign(row, unopened.get(row.number)));
      const file = names.pathFor(row.path);
      if (file !== row.path) record.file = file;
      if (row.content_id !== null) record.contentId = row.content_id;
      if (row.mailbox_key !== null) record.mailboxKey = row.mailbox_key;
      if (row.unfinished) record.unfinished = true;
      record.origin = origins.get(row.id);
      if (row.parent_id && row.parent_path && !exported[row.parent_number ?? 0]) {
        record.parentId = null;
        record.origin = { parentId: row.parent_id, parentPath: row.parent_path, path: row.path };
      }
      yield record;
    }
  }
}

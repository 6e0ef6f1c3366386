import { IntrayError } from '../../contract/failure.ts';
import { inGroups } from '../groups.ts';
import { treesOf } from './chosen.ts';
import type { ItemRow, StoredEntry } from './item-row.ts';
import { factsFromRow, itemFromRow } from './item-row.ts';
import type { Mask } from './search/mask.ts';
import { EVERY_ITEM, outsideTrash, readMask } from './search/read-mask.ts';
import type { Connection } from './sqlite/connection.ts';
import { ScratchMap } from './sqlite/scratch-map.ts';

const PAGE_ROWS = 500;

// Every other action, also one that is added later, counts. A library of format 4 recorded only when items were added.
const CHANGED_SINCE = `(
  SELECT number AS rowid FROM items WHERE added_at >= ? UNION ALL
  SELECT items.number FROM changes CROSS JOIN items USING (id)
  WHERE at >= ? AND action NOT IN ('indexed', 'exported', 'removed', 'erased'))`;

// Staff go on filing during a backup. If its paths were of different moments, two items could have the same one.
const PLACES = `
  SELECT total(size) AS bytes, json_group_array(
      json_array(number, items.path, substr(own_key, 1, 1), filed_by, renamed_to, path_edited_at) ORDER BY number
    ) AS page
  FROM json_each(?) CROSS JOIN items ON number = value`;

/** Of `own_key` it matters only whether there is one. */
type Place = [number: number, path: string, ownKey: string | null, ...rest: unknown[]];

/** What an export holds, as it was when that began. */
interface Settled {
  bytes: number;
  /** Arrays of places as JSON. */
  pages: ScratchMap<string>;
  /** By number. */
  unopened: Map<unknown, object>;
  /** The highest number. */
  last: number;
}

type Row = ItemRow & { parent_number: number | null; parent_path: string | null };

export interface Selected extends StoredEntry {
  /** The path of its parent, if that is not selected. */
  absentParentPath?: string;
  /** How many selected items it lies within. */
  depth: number;
}

/** The items that were added or changed from a time on, given as ISO 8601 in UTC. */
export function changedSince(catalogue: Connection, since: string): Mask {
  return readMask(catalogue, [CHANGED_SINCE, since, since]);
}

export interface TreeSelection {
  bytes: number;
  /** Parents first. They hold no lock between them, and can be read more than once. */
  entries: Iterable<Selected>;
  /** The same less these items, but with what came out of them. */
  without(ids: string[]): TreeSelection;
}

/**
 * Settles which items an export holds: those that lie in a tree of each choice, or all if there is none. What
 * others store from then on is left out.
 */
export function selectTrees(catalogue: Connection, ...choices: (Mask | undefined)[]): TreeSelection {
  return catalogue.snapshot(() => {
    const trees = choices.flatMap((choice) => (choice ? [treesOf(catalogue, choice)] : []));
    const chosen = outsideTrash(catalogue);
    for (const mask of trees.length > 0 ? trees : [readMask(catalogue, EVERY_ITEM)]) chosen.intersect(mask);
    // A mailbox or a blob may be opened during the export, and must not claim children that are left out.
    const unopened = catalogue.sql<Partial<ItemRow>>(`
      SELECT number, status, warnings, unfinished FROM items WHERE status <> 'ok' AND (unfinished OR status = 'locked')`);
    const places = catalogue.sql<{ bytes: number; page: string }>(PLACES);
    const selection: Settled = {
      bytes: 0,
      pages: new ScratchMap(),
      unopened: new Map(unopened.all().map((row) => [row.number, row])),
      last: chosen.end - 1,
    };
    for (const numbers of inGroups(chosen, PAGE_ROWS)) {
      const { bytes = 0, page = '[]' } = places.get(JSON.stringify(numbers)) ?? {};
      selection.bytes += bytes;
      selection.pages.push(page);
    }
    return selectionOf(catalogue, selection, []);
  });
}

function selectionOf(catalogue: Connection, settled: Settled, unwanted: string[]): TreeSelection {
  const total = catalogue.sql<number>('SELECT total(size) FROM items WHERE id IN (SELECT value FROM json_each(?))');
  return {
    bytes: settled.bytes - (total.pluck().get(JSON.stringify(unwanted)) ?? 0),
    entries: { [Symbol.iterator]: () => entriesOf(catalogue, settled, new Set(unwanted)) },
    without: (ids) => selectionOf(catalogue, settled, [...unwanted, ...ids]),
  };
}

function* entriesOf(catalogue: Connection, settled: Settled, unwanted: Set<string>): Generator<Selected> {
  // By number: 1 more than the depth, and 0 for what is not selected.
  const levels = new Uint8Array(settled.last + 1);
  const rowsOf = catalogue.sql<Row>(`
    SELECT items.*, parents.number AS parent_number, parents.path AS parent_path
    FROM json_each(?) CROSS JOIN items ON items.number = value LEFT JOIN items AS parents ON parents.id = items.parent_id
    ORDER BY key`);

  for (const page of settled.pages.values()) {
    const places: Place[] = JSON.parse(page);
    const rows = rowsOf.all(JSON.stringify(places.map(([number]) => number)));
    for (const [index, [number, path, ownKey, filedBy, renamedTo, editedAt]] of places.entries()) {
      const row = rows[index];
      if (row?.number !== number) {
        throw new IntrayError('source-changed', 'Items were deleted or refiled during the export. Export again.');
      }
      if (unwanted.has(row.id)) continue;
      const depth = levels[row.parent_number ?? 0] ?? 0;
      levels[number] = depth + 1;
      const place = { path, own_key: ownKey, filed_by: filedBy, renamed_to: renamedTo, path_edited_at: editedAt };
      Object.assign(row, place, settled.unopened.get(number));
      const absentParentPath = depth > 0 ? undefined : (row.parent_path ?? undefined);
      yield { item: itemFromRow(row), facts: factsFromRow(row), absentParentPath, depth };
    }
  }
}

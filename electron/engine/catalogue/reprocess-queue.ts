import type { Item } from '../../contract/item.ts';
import { reachedFrom, treesOf } from './chosen.ts';
import { type ItemRow, itemFromRow } from './item-row.ts';
import type { Mask } from './search/mask.ts';
import { outsideTrash, readMask } from './search/read-mask.ts';
import type { Connection } from './sqlite/connection.ts';

const BATCH = { items: 64, bytes: 64 * 1024 * 1024 };
const OUTDATED = 'FROM outdated_items CROSS JOIN items USING (number) WHERE +trashed_with IS NULL';
/** The items, and the messages that they are parts of, which say most about them. */
const WITH_MESSAGES = `
  WITH RECURSIVE around (number) AS (
    SELECT value FROM json_each(?) UNION
    SELECT parent.number FROM around CROSS JOIN items USING (number)
      CROSS JOIN items AS parent ON parent.id = items.parent_id WHERE parent.kind = 'message'
  ) SELECT number FROM around`;

/** What is in the trash waits there until it is restored. */
export function hasOutdatedItems(catalogue: Connection): boolean {
  return catalogue.sql(`SELECT 1 ${OUTDATED}`).get() !== undefined;
}

export function markAllOutdated(catalogue: Connection): void {
  catalogue.sql('INSERT OR IGNORE INTO outdated_items SELECT number FROM items').run();
}

/** Nothing is known of what was erased, so nothing more may be taken out of an item for which this holds. */
export function mayHaveErasedChild(catalogue: Connection, id: string): boolean {
  const erased = catalogue.sql(`
    SELECT 1 FROM erased_items WHERE parent_id = @id AND id NOT IN (SELECT id FROM items WHERE parent_id = @id)
    UNION ALL SELECT 1 FROM items JOIN possibly_trimmed USING (number) WHERE id = @id`);
  return erased.get({ id }) !== undefined;
}

/** The items that one run reads again: those around the chosen ones, or else the outdated ones. */
export class ReprocessQueue {
  readonly total: number;
  done = 0;
  readonly #isWaiting: Mask;

  constructor(
    private readonly catalogue: Connection,
    chosen?: Mask,
  ) {
    const wanted = chosen
      ? treesOf(catalogue, reachedFrom(catalogue, chosen, WITH_MESSAGES))
      : readMask(catalogue, ['outdated_items']);
    this.#isWaiting = wanted.intersect(outsideTrash(catalogue));
    this.total = this.#isWaiting.size;
  }

  /** An item's turn comes after its parent's, which may settle it too. Each must be finished before the next batch. */
  *batches(): Generator<Item[]> {
    while (this.done < this.total) {
      let [batch, bytes] = [[] as Item[], 0];
      for (const number of this.#isWaiting) {
        const item = this.#itemIfReady(number);
        if (!item) continue;
        batch.push(item);
        bytes += item.size;
        if (batch.length < BATCH.items && bytes < BATCH.bytes) continue;
        yield batch;
        [batch, bytes] = [[], 0];
      }
      if (batch.length > 0) yield batch;
    }
  }

  /** Inside a write. */
  finish(id: string): void {
    const number = this.catalogue.sql<number>('SELECT number FROM items WHERE id = ?').pluck().get(id);
    if (number === undefined) return;
    this.catalogue.sql('DELETE FROM outdated_items WHERE number = ?').run(number);
    this.#pass(number);
  }

  #itemIfReady(number: number): Item | undefined {
    const find = this.catalogue.sql<ItemRow & { parent_number: number | null }>(`
      SELECT *, (SELECT number FROM items WHERE id = item.parent_id) AS parent_number FROM items AS item
      WHERE number = ? AND trashed_with IS NULL`);
    const row = find.get(number);
    if (!row) this.#pass(number);
    return row && !this.#isWaiting.has(row.parent_number ?? 0) ? itemFromRow(row) : undefined;
  }

  #pass(number: number): void {
    this.done += Number(this.#isWaiting.has(number));
    this.#isWaiting.delete(number);
  }
}

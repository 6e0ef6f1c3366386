import type { Item } from '../../contract/item.ts';
import { type ItemRow, itemFromRow } from './item-row.ts';
import type { Connection } from './sqlite/connection.ts';

const BATCH = { items: 64, bytes: 64 * 1024 * 1024 };
const OUTDATED = 'FROM outdated_items CROSS JOIN items USING (number) WHERE +trashed_with IS NULL';
/** The items, all that came out of them, and the messages that they are parts of, which say most about them. */
const AROUND = `
  WITH RECURSIVE
    outermost (id) AS (
      SELECT value FROM json_each(?) UNION
      SELECT parent.id FROM outermost JOIN items USING (id) JOIN items AS parent ON parent.id = items.parent_id
      WHERE parent.kind = 'message'),
    tree (id) AS (SELECT id FROM outermost UNION SELECT items.id FROM items JOIN tree ON items.parent_id = tree.id)
  SELECT number FROM tree CROSS JOIN items USING (id) WHERE +trashed_with IS NULL`;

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

/** The items that one run reads again: those around some ids, or else the outdated ones. */
export class ReprocessQueue {
  readonly total: number = 0;
  done = 0;
  /** By number. */
  readonly #isWaiting: Uint8Array;

  constructor(
    private readonly catalogue: Connection,
    ids?: string[],
  ) {
    const last = catalogue.sql<number | null>('SELECT max(number) FROM items').pluck().get() ?? 0;
    this.#isWaiting = new Uint8Array(last + 1);
    const numbers = ids
      ? catalogue.sql<number>(AROUND).pluck().iterate(JSON.stringify(ids))
      : catalogue.sql<number>(`SELECT number ${OUTDATED}`).pluck().iterate();
    for (const number of numbers) {
      this.#isWaiting[number] = 1;
      this.total += Number(number <= last);
    }
  }

  /** An item's turn comes after its parent's, which may settle it too. Each must be finished before the next batch. */
  *batches(): Generator<Item[]> {
    while (this.done < this.total) {
      let [batch, bytes] = [[] as Item[], 0];
      for (let number = 0; number < this.#isWaiting.length; number += 1) {
        const item = this.#isWaiting[number] ? this.#itemIfReady(number) : undefined;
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
    return row && !this.#isWaiting[row.parent_number ?? 0] ? itemFromRow(row) : undefined;
  }

  #pass(number: number): void {
    this.done += this.#isWaiting[number] ?? 0;
    this.#isWaiting[number] = 0;
  }
}

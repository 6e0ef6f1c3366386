import type { Item } from '../../contract/item.ts';
import { mayBeAlive, newClaimant, type Postponed, Postponements } from './claims.ts';
import { type ItemRow, itemFromRow } from './item-row.ts';
import type { Connection } from './sqlite/connection.ts';

const BATCH_FILES = 256;
/** Outlasts any batch. It frees what was claimed on another machine, or by a process whose id is in use again. */
const LEASE_MS = 60_000;

const postponements = new Postponements();

export interface TextClaim {
  number: number;
  item: Item;
  /** Those that were begun before this one and never finished. */
  failedAttempts: number;
}

type QueueRow = ItemRow & { attempts: number };

/** One reader's view of the files whose text is unread. Any number of processes share the work. */
export class TextQueue {
  readonly #name = newClaimant();
  readonly #postponed: Postponed;

  constructor(private readonly catalogue: Connection) {
    this.#postponed = postponements.forNewReader(catalogue);
  }

  /** Includes what others are reading. */
  count(upToNumber = Number.MAX_SAFE_INTEGER): number {
    const statement = this.catalogue.sql<number>(`
      SELECT count(*) FROM unread_texts WHERE number <= ? AND number NOT IN (SELECT value FROM json_each(?))`);
    return statement.pluck().get(upToNumber, JSON.stringify(this.#postponed.numbers())) ?? 0;
  }

  lastNumber(): number {
    return this.catalogue.sql<number | null>('SELECT max(number) FROM unread_texts').pluck().get() ?? 0;
  }

  hasUnclaimed(): boolean {
    return this.#unclaimed().length > 0;
  }

  claim(): TextClaim[] {
    const rows = this.#unclaimed();
    // A file that was under way when a reader died goes alone, so that no other file is blamed if it happens again.
    const suspect = rows.find(({ attempts }) => attempts > 0);
    return (suspect ? [suspect] : rows).map((row) => {
      this.catalogue
        .sql('UPDATE unread_texts SET attempts = attempts + 1, claimed_by = ?, claimed_until = ? WHERE number = ?')
        .run(this.#name, Date.now() + LEASE_MS, row.number);
      return { number: row.number, item: itemFromRow(row), failedAttempts: row.attempts };
    });
  }

  /** False if the item was deleted, replaced or taken over meanwhile. */
  unclaim({ number, failedAttempts }: TextClaim, { failed }: { failed: boolean }): boolean {
    const { changes } = this.catalogue
      .sql(`
        UPDATE unread_texts SET attempts = ?, claimed_by = NULL, claimed_until = NULL
        WHERE number = ? AND claimed_by = ?`)
      .run(failedAttempts + Number(failed), number, this.#name);
    return changes > 0;
  }

  postpone({ number }: TextClaim): void {
    this.#postponed.add(number);
  }

  #unclaimed(): QueueRow[] {
    const held = this.catalogue
      .sql<{ number: number; claimed_by: string }>(
        'SELECT number, claimed_by FROM unread_texts WHERE claimed_until > ?',
      )
      .all(Date.now())
      .filter((row) => mayBeAlive(row.claimed_by));
    return this.catalogue
      .sql<QueueRow>(`
        SELECT items.*, attempts FROM unread_texts CROSS JOIN items USING (number)
        WHERE number NOT IN (SELECT value FROM json_each(?)) ORDER BY unread_texts.number LIMIT ${BATCH_FILES}`)
      .all(JSON.stringify([...this.#postponed.numbers(), ...held.map(({ number }) => number)]));
  }
}

import type { Database, Statement } from 'better-sqlite3';
import { inGroups } from '../../groups.ts';

const READS_A_SNAPSHOT = 50;

/** An open database, for the catalogue's own files to query. */
export class Connection {
  readonly #prepared = new Map<string, Statement>();
  #isOnlyReading = false;

  constructor(readonly database: Database) {}

  /** The prepared statement for some SQL. One that changes anything is refused outside a transaction. */
  sql<Row = unknown>(text: string): Statement<unknown[], Row> {
    let statement = this.#prepared.get(text);
    if (!statement) {
      statement = this.database.prepare(text);
      this.#prepared.set(text, statement);
    }
    if (!statement.readonly && !this.database.inTransaction) throw new Error('A change was made outside a write');
    return statement as Statement<unknown[], Row>;
  }

  /** Runs several queries on one state of the database, although another process may commit meanwhile. */
  snapshot<T>(read: () => T): T {
    const wasOnlyReading = this.#isOnlyReading;
    this.#isOnlyReading ||= !this.database.inTransaction;
    try {
      return this.database.transaction(read).deferred();
    } finally {
      this.#isOnlyReading = wasOnlyReading;
    }
  }

  /**
   * Maps values with a function that queries, many in each snapshot, and holds no lock in between. On a share each
   * snapshot, like each query outside one, takes a lock over the network. `values` may query too.
   */
  *readEach<Value, Result>(values: Iterable<Value>, read: (value: Value) => Result): Generator<Result> {
    const groups = inGroups(values, READS_A_SNAPSHOT);
    for (;;) {
      const results: Result[] | undefined = this.snapshot(() => groups.next().value?.map(read));
      if (!results) return;
      yield* results;
    }
  }

  /** Equal for two snapshots of the same data. Undefined outside one, and within a write, which may yet be undone. */
  get state(): string | undefined {
    const state = "SELECT data_version || ' ' || total_changes() FROM pragma_data_version";
    return this.#isOnlyReading ? this.sql<string>(state).pluck().get() : undefined;
  }
}

import { IntrayError } from '../../contract/failure.ts';
import type { Item } from '../../contract/item.ts';
import { adviceOnMissing } from '../advice.ts';
import { columnsOf, rowsFor } from './chosen.ts';
import { factsFromRow, type ItemFacts, type ItemRow, itemFromRow, type StoredEntry } from './item-row.ts';
import { lastNumber } from './search/read-mask.ts';
import type { Connection } from './sqlite/connection.ts';

const PAGE_ROWS = 1000;

/** Starts a query in which `tree` holds the ids of an item and of all that came out of it. */
export const WITH_TREE = `
  WITH RECURSIVE tree (id) AS (SELECT ? UNION ALL SELECT items.id FROM items JOIN tree ON items.parent_id = tree.id)`;
const TREE_ROWS = `${WITH_TREE} SELECT items.* FROM tree CROSS JOIN items USING (id)`;

/** What it takes to check an item's file. `trashed` only says where to look first. */
export type StoredFile = Pick<Item, 'id' | 'path' | 'size' | 'sha256'> & { trashed?: number };

/** Reads items. Only the `CatalogueWriter` changes them. Lists are in the order of storing, so parents come first. */
export class Items {
  constructor(private readonly connection: Connection) {}

  get isEmpty(): boolean {
    return this.connection.sql('SELECT 1 FROM items LIMIT 1').get() === undefined;
  }

  /** In the trash or not. */
  find(id: string): Item | undefined {
    return this.#all('SELECT * FROM items WHERE id = ?', id)[0];
  }

  get(id: string): Item {
    return itemFromRow(rowOf(this.connection, id));
  }

  getEach(ids: Iterable<string>): Iterable<Item> {
    return this.connection.readEach(ids, (id) => this.get(id));
  }

  /** Less those that were erased. */
  *findEach(ids: Iterable<string>): Generator<Item> {
    for (const item of this.connection.readEach(ids, (id) => this.find(id))) if (item) yield item;
  }

  factsOf(id: string): ItemFacts {
    return factsFromRow(rowOf(this.connection, id));
  }

  /** The id of the item whose removal put this one in the trash, or null if it is not there. */
  trashedWith(id: string): string | null {
    const removal = this.connection.sql<string | null>('SELECT trashed_with FROM items WHERE id = ?').pluck().get(id);
    if (removal === undefined) throw unknownId(id);
    return removal;
  }

  firstInTrash(ids: string[] = []): Item | undefined {
    for (const item of this.connection.readEach(ids, (id) => this.trashedWith(id) && this.get(id)))
      if (item) return item;
    return undefined;
  }

  /** How many items this one's children lie within. */
  depthBelow({ parentId }: Item): number {
    return parentId === null ? 1 : 1 + this.depthBelow(this.get(parentId));
  }

  /** Less those that were removed apart from their parent. */
  childrenOf(id: string, limit = -1): Item[] {
    const children = 'SELECT * FROM items WHERE parent_id = ? AND +trashed_with IS ? ORDER BY number LIMIT ?';
    return this.#all(children, id, this.trashedWith(id), limit);
  }

  /** The same children, a page at a time. */
  childFilesOf(id: string): Iterable<StoredFile> {
    const children = 'SELECT number FROM items WHERE parent_id = ? AND +trashed_with IS ? ORDER BY number';
    return this.filesAt(this.connection.sql<number>(children).pluck().all(id, this.trashedWith(id)));
  }

  childCount(id: string, { withInline }: { withInline: boolean }): number {
    const count = 'SELECT count(*) FROM items WHERE parent_id = ? AND +trashed_with IS ? AND inline <= ?';
    return this.connection.sql<number>(count).pluck().get(id, this.trashedWith(id), Number(withInline)) ?? 0;
  }

  /** An item and all that came out of it, less what is in the trash. */
  treeOf(id: string): Item[] {
    return this.#all(`${TREE_ROWS} WHERE trashed_with IS NULL ORDER BY number`, id);
  }

  /** Their files, a page at a time, since a mailbox may hold any number. */
  filesInTree(id: string): Iterable<StoredFile> {
    return this.filesAt(numbersInTree(this.connection, id));
  }

  /** Those that one removal put in the trash, likewise. */
  filesRemovedWith(removal: string): Iterable<StoredFile> {
    return this.filesAt(numbersRemovedWith(this.connection, removal));
  }

  filesAt(numbers: Iterable<number>): Iterable<StoredFile> {
    return rowsFor(this.connection, columnsOf('items.id, items.path, size, sha256'), numbers);
  }

  /** An item's tree, with what is in the trash. */
  entriesOf(id: string): StoredEntry[] {
    return this.#entries(`${TREE_ROWS} ORDER BY number`, id);
  }

  entryOf(id: string): StoredEntry | undefined {
    return this.#entries('SELECT * FROM items WHERE id = ?', id)[0];
  }

  /** Also those in the trash. */
  childEntriesOf(id: string): StoredEntry[] {
    return this.#entries('SELECT * FROM items WHERE parent_id = ? ORDER BY number', id);
  }

  /** Counts the item itself, and what is in the trash. */
  treeSize(id: string): number {
    return this.connection.sql<number>(`${WITH_TREE} SELECT count(*) FROM tree`).pluck().get(id) ?? 0;
  }

  /** An item and what was stored in the same step: its tree, less the contents of mailboxes and blobs. */
  partsOf(id: string): Item[] {
    const parts = `
      WITH RECURSIVE parts AS (
        SELECT * FROM items WHERE id = ? UNION ALL
        SELECT items.* FROM items JOIN parts ON items.parent_id = parts.id AND parts.kind = 'message')
      SELECT * FROM parts WHERE trashed_with IS NULL ORDER BY number`;
    return this.#all(parts, id);
  }

  /** The containers in an item's tree, opened or not. A message is one only while it is locked. */
  containersIn(id: string): Item[] {
    const containers = `${TREE_ROWS} WHERE trashed_with IS NULL AND (unfinished OR status = 'locked'
      OR kind <> 'message' AND EXISTS (SELECT 1 FROM items AS child WHERE child.parent_id = items.id))
      ORDER BY number`;
    return this.#all(containers, id);
  }

  /** Every blob that waits for a key, less those in the trash. */
  locked(): Item[] {
    // The first condition lets SQLite use the index of what needs attention.
    return this.#all("SELECT * FROM items WHERE status <> 'ok' AND status = 'locked' AND +trashed_with IS NULL");
  }

  /** The mailboxes that are not yet read to their end, less those in the trash. */
  unfinishedMailboxes(): Item[] {
    return this.#all("SELECT * FROM items WHERE status <> 'ok' AND unfinished AND +trashed_with IS NULL");
  }

  /** The top-level items, outside the trash, that have these bytes or are this message. */
  inputsLike(sha256: string, fingerprint: string | null): Item[] {
    const inputs = 'SELECT * FROM items WHERE parent_id IS NULL AND trashed_with IS NULL';
    return this.#all(`${inputs} AND sha256 = ? UNION ALL ${inputs} AND fingerprint = ?`, sha256, fingerprint);
  }

  inMailbox(mailboxId: string, key: string): Item | undefined {
    return this.#all('SELECT * FROM items WHERE parent_id = ? AND mailbox_key = ?', mailboxId, key)[0];
  }

  /** Of its messages outside the trash. */
  keysInMailbox(mailboxId: string): [key: string, id: string][] {
    const keys =
      'SELECT mailbox_key, id FROM items WHERE parent_id = ? AND mailbox_key NOT NULL AND +trashed_with IS NULL';
    return this.connection.sql<[string, string]>(keys).raw().all(mailboxId);
  }

  totalBytes(): number {
    return this.connection.sql<number>('SELECT total(size) FROM items').pluck().get() ?? 0;
  }

  /** Reads a page at a time, so that a slow consumer holds no lock and may use the catalogue meanwhile. */
  *newestFirst({ allDepths = false, inTrash = false } = {}): Generator<Item> {
    const topLevel = inTrash ? 'trashed_with = id' : '+parent_id IS NULL';
    const page = this.connection.sql<ItemRow>(`
      SELECT * FROM items
      WHERE number < ? AND +trashed_with IS ${inTrash ? 'NOT NULL' : 'NULL'} ${allDepths ? '' : `AND ${topLevel}`}
      ORDER BY number DESC LIMIT ${PAGE_ROWS}`);
    for (let before: number | undefined = Number.MAX_SAFE_INTEGER; before !== undefined; ) {
      const rows: ItemRow[] = page.all(before);
      yield* rows.map(itemFromRow);
      before = rows[PAGE_ROWS - 1]?.number;
    }
  }

  /** Also a page at a time. It leaves out what is stored after it began. */
  *everyFile(): Generator<StoredFile> {
    const last = lastNumber(this.connection);
    const page = this.connection.sql<StoredFile & { number: number }>(`
      SELECT number, id, path, size, sha256, trashed_with IS NOT NULL AS trashed FROM items
      WHERE number > ? AND number <= ? ORDER BY number LIMIT ${PAGE_ROWS}`);
    for (let after: number | undefined = 0; after !== undefined; ) {
      const rows = page.all(after, last);
      yield* rows;
      after = rows[PAGE_ROWS - 1]?.number;
    }
  }

  #entries(text: string, id: string): StoredEntry[] {
    const rows = this.connection.sql<ItemRow>(text).all(id);
    return rows.map((row) => ({ item: itemFromRow(row), facts: factsFromRow(row), trashedWith: row.trashed_with }));
  }

  #all(text: string, ...values: unknown[]): Item[] {
    const statement = this.connection.sql<ItemRow>(text);
    return statement.all(...values).map(itemFromRow);
  }
}

export function rowOf(connection: Connection, id: string): ItemRow {
  const row = connection.sql<ItemRow>('SELECT * FROM items WHERE id = ?').get(id);
  if (!row) throw unknownId(id);
  return row;
}

/** Of an item and all that came out of it, less what is in the trash. */
export function numbersInTree(connection: Connection, id: string): number[] {
  const numbers = connection.sql<number>(`
    WITH RECURSIVE tree (number) AS (
      SELECT number FROM items WHERE id = ? UNION ALL
      SELECT child.number FROM tree CROSS JOIN items USING (number) CROSS JOIN items AS child ON child.parent_id = items.id
    ) SELECT number FROM tree CROSS JOIN items USING (number) WHERE +trashed_with IS NULL ORDER BY +number`);
  return numbers.pluck().all(id);
}

export function numbersRemovedWith(connection: Connection, removal: string): number[] {
  return connection.sql<number>('SELECT number FROM items WHERE trashed_with = ?').pluck().all(removal);
}

function unknownId(id: string): IntrayError {
  const next = adviceOnMissing({ commandLine: '"intray list --all" shows the ids.' });
  return new IntrayError('not-found', `No item has the id ${id}. ${next}`);
}

import { IntrayError } from '../../contract/failure.ts';
import type { Item, ItemStatus } from '../../contract/item.ts';
import { pathKey } from '../filing/names.ts';
import { factsFromRow, type ItemFacts, type ItemRow, itemFromRow } from './item-row.ts';
import type { Statements } from './sqlite/connection.ts';

const PAGE_ROWS = 1000;

/** Names the ids of an item and all that came out of it `tree`. */
export const WITH_TREE = `
  WITH RECURSIVE tree (id) AS (SELECT ? UNION ALL SELECT items.id FROM items JOIN tree ON items.parent_id = tree.id)`;

/** The catalogue's `items` table. Methods that change it belong inside `Library.write`. */
export class Items {
  readonly #sql: Statements;

  constructor(sql: Statements) {
    this.#sql = sql;
  }

  /** In the trash or not. */
  find(id: string): Item | undefined {
    const row = this.#findRow(id);
    return row && itemFromRow(row);
  }

  get(id: string): Item {
    return itemFromRow(this.#row(id));
  }

  factsOf(id: string): ItemFacts {
    return factsFromRow(this.#row(id));
  }

  /** The id of the item whose removal put this one in the trash, or null if it is not there. */
  trashedWith(id: string): string | null {
    return this.#row(id).trashed_with;
  }

  /** In the order they were stored, less those that were removed apart from their parent. */
  childrenOf(id: string): Item[] {
    return this.#sql<ItemRow>(`
      SELECT * FROM items
      WHERE parent_id = @id AND trashed_with IS (SELECT trashed_with FROM items WHERE id = @id) ORDER BY number`)
      .all({ id })
      .map(itemFromRow);
  }

  /** An item and all that came out of it, parents first, less what is in the trash. */
  treeOf(id: string): Item[] {
    return this.#sql<ItemRow>(
      `${WITH_TREE} SELECT items.* FROM tree JOIN items USING (id) WHERE trashed_with IS NULL ORDER BY number`,
    )
      .all(id)
      .map(itemFromRow);
  }

  /** The unfinished mailboxes and locked blobs in an item's tree. */
  unopenedIn(id: string): Item[] {
    return this.#sql<ItemRow>(`
      ${WITH_TREE} SELECT items.* FROM tree JOIN items USING (id)
      WHERE trashed_with IS NULL AND (unfinished OR status = 'locked') ORDER BY number`)
      .all(id)
      .map(itemFromRow);
  }

  /** Every blob that waits for a key, less those in the trash. */
  locked(): Item[] {
    return this.#sql<ItemRow>("SELECT * FROM items WHERE status = 'locked' AND trashed_with IS NULL")
      .all()
      .map(itemFromRow);
  }

  /** Reads a page at a time, so that a slow consumer holds no lock and may use the catalogue meanwhile. */
  *newestFirst({ allDepths = false, inTrash = false } = {}): Generator<Item> {
    const topLevel = inTrash ? 'trashed_with = id' : '+parent_id IS NULL';
    const page = this.#sql<ItemRow>(`
      SELECT * FROM items
      WHERE number < ? AND +trashed_with IS ${inTrash ? 'NOT NULL' : 'NULL'} ${allDepths ? '' : `AND ${topLevel}`}
      ORDER BY number DESC LIMIT ${PAGE_ROWS}`);
    for (let before: number | undefined = Number.MAX_SAFE_INTEGER; before !== undefined; ) {
      const rows: ItemRow[] = page.all(before);
      yield* rows.map(itemFromRow);
      before = rows[PAGE_ROWS - 1]?.number;
    }
  }

  /** The top-level items, outside the trash, that have these bytes or are this message. */
  inputsLike(sha256: string, fingerprint: string | null): Item[] {
    return this.#sql<ItemRow>(`
      SELECT * FROM items WHERE parent_id IS NULL AND trashed_with IS NULL AND sha256 = ?
      UNION ALL
      SELECT * FROM items WHERE parent_id IS NULL AND trashed_with IS NULL AND fingerprint = ?`)
      .all(sha256, fingerprint)
      .map(itemFromRow);
  }

  inMailbox(mailboxId: string, key: string): Item | undefined {
    const row = this.#sql<ItemRow>('SELECT * FROM items WHERE parent_id = ? AND mailbox_key = ?').get(mailboxId, key);
    return row && itemFromRow(row);
  }

  /** The parent must be there already. Returns the row's number. */
  insert(item: Item, facts: ItemFacts): number {
    const inherited = item.kind === 'message' || item.parentId === null ? undefined : this.#row(item.parentId);
    const { lastInsertRowid } = this.#sql(`
      INSERT INTO items (
        id, parent_id, kind, name, path, path_key, size, sha256, media_type, inline, added_at, status, warnings,
        subject, sent_at, folder, title, sender_name, sender_address, dated_at,
        content_id, fingerprint, mailbox_key, unfinished
      ) VALUES (
        @id, @parentId, @kind, @name, @path, @pathKey, @size, @sha256, @mediaType, @inline, @addedAt, @status, @warnings,
        @subject, @date, @folder, @title, @senderName, @senderAddress, @datedAt,
        @contentId, @fingerprint, @mailboxKey, @unfinished
      )`).run({
      ...item,
      ...facts,
      pathKey: pathKey(item.path),
      inline: Number(item.inline),
      warnings: JSON.stringify(item.warnings),
      subject: item.subject ?? null,
      date: item.date ?? null,
      folder: item.folder ?? null,
      title: item.subject?.trim() || item.name,
      senderName: inherited?.sender_name ?? facts.senderName,
      senderAddress: inherited?.sender_address ?? item.from ?? null,
      datedAt: inherited?.dated_at ?? item.date ?? item.addedAt,
      unfinished: Number(facts.unfinished),
    });
    return Number(lastInsertRowid);
  }

  setStatus(id: string, status: ItemStatus, warnings: string[]): void {
    this.#sql('UPDATE items SET status = ?, warnings = ? WHERE id = ?').run(status, JSON.stringify(warnings), id);
  }

  setPath(id: string, path: string): void {
    this.#sql('UPDATE items SET path = ?, path_key = ? WHERE id = ?').run(path, pathKey(path), id);
  }

  markFinished(mailboxId: string): void {
    this.#sql('UPDATE items SET unfinished = 0 WHERE id = ?').run(mailboxId);
  }

  #findRow(id: string): ItemRow | undefined {
    return this.#sql<ItemRow>('SELECT * FROM items WHERE id = ?').get(id);
  }

  #row(id: string): ItemRow {
    const row = this.#findRow(id);
    if (!row) throw new IntrayError('not-found', `No item has the id ${id}. "intray list --all" shows the ids.`);
    return row;
  }
}

import { IntrayError } from '../../contract/failure.ts';
import type { Item } from '../../contract/item.ts';
import type { Change, Source } from './changes.ts';
import type { ItemRow, StoredEntry } from './item-row.ts';
import { rowOf, WITH_TREE } from './items.ts';
import { isItemPath, pathKey } from './paths.ts';
import { indexItem, indexText } from './search/indexing.ts';
import type { TextWords, Words } from './search/words.ts';
import type { Connection } from './sqlite/connection.ts';

export type Entry = StoredEntry & { words: Words };
type Verdict = Pick<Item, 'status' | 'warnings'>;

/**
 * The only code that changes items. It checks what must always hold, keeps the search index in step, and notes each
 * change. One lasts for one transaction.
 */
export class CatalogueWriter {
  readonly changes: Change[] = [];
  readonly #added = new Set<string | null>();

  constructor(private readonly connection: Connection) {}

  /** The parent must be there already. */
  add({ item, facts, words, trashedWith = null }: Entry, source: Source): void {
    checkPath(item.path);
    const parent = item.parentId === null ? undefined : rowOf(this.connection, item.parentId);
    if (parent?.trashed_with && !trashedWith) {
      throw new IntrayError('refused', `${parent.name} is in the trash. Restore it, and try again.`);
    }
    const inherited: ItemRow | undefined = item.kind === 'message' ? undefined : parent;
    const insert = this.connection.sql(`
      INSERT INTO items (
        id, parent_id, kind, name, path, path_key, size, sha256, media_type, inline, added_at, status, warnings,
        subject, sent_at, folder, title, sender_name, sender_address, dated_at,
        content_id, fingerprint, mailbox_key, unfinished, trashed_with
      ) VALUES (
        @id, @parentId, @kind, @name, @path, @pathKey, @size, @sha256, @mediaType, @inline, @addedAt, @status, @warnings,
        @subject, @date, @folder, @title, @senderName, @senderAddress, @datedAt,
        @contentId, @fingerprint, @mailboxKey, @unfinished, @trashedWith
      )`);
    const { lastInsertRowid } = insert.run({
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
      trashedWith,
    });
    indexItem(this.connection, Number(lastInsertRowid), item, words);
    if (!this.#added.has(item.parentId)) this.note(source, item.id);
    this.#added.add(item.id);

    if (parent?.status !== 'locked') return;
    // The child of a blob is its plaintext.
    this.#setVerdict(parent.id, { status: 'ok', warnings: [] });
    this.note('unlocked', parent.id);
  }

  /** Takes an item and its tree out, for a caller that adds them again under another parent. */
  detach(id: string): void {
    this.connection.sql(`${WITH_TREE} DELETE FROM items WHERE id IN tree`).run(id);
  }

  setPath(id: string, path: string): void {
    checkPath(path);
    this.connection.sql('UPDATE items SET path = ?, path_key = ? WHERE id = ?').run(path, pathKey(path), id);
    this.note('moved', id);
  }

  /** Does nothing if another process has finished it. */
  finishMailbox(id: string, verdict: Verdict, action: 'filled' | 'imported'): void {
    if (!this.connection.sql('UPDATE items SET unfinished = 0 WHERE id = ? AND unfinished').run(id).changes) return;
    this.#setVerdict(id, verdict);
    this.note(action, id);
  }

  /** Adds the text that was read from a file, and takes the file off the queue. */
  setText(item: Item, text: TextWords, verdict?: Verdict): void {
    indexText(this.connection, rowOf(this.connection, item.id).number, item, text);
    if (verdict) this.#setVerdict(item.id, verdict);
    this.note('indexed', item.id);
  }

  remove(id: string): void {
    const remove = `${WITH_TREE} UPDATE items SET trashed_with = ? WHERE id IN tree AND trashed_with IS NULL`;
    this.connection.sql(remove).run(id, id);
    this.note('removed', id);
  }

  /** `id` is that of the item that was removed. */
  restore(id: string): void {
    this.connection.sql('UPDATE items SET trashed_with = NULL WHERE trashed_with = ?').run(id);
    this.note('restored', id);
  }

  eraseTrash(): void {
    const removals = this.connection.sql<string>('SELECT DISTINCT trashed_with FROM items WHERE trashed_with NOT NULL');
    for (const id of removals.pluck().all()) this.note('erased', id);
    this.connection.sql('DELETE FROM items WHERE trashed_with IS NOT NULL').run();
  }

  /** Also for a change that touches no item's row, such as putting a lost file back. */
  note(action: Change['action'], id: string): void {
    this.changes.push({ action, id });
  }

  #setVerdict(id: string, { status, warnings }: Verdict): void {
    const update = this.connection.sql('UPDATE items SET status = ?, warnings = ? WHERE id = ?');
    update.run(status, JSON.stringify(warnings), id);
  }
}

function checkPath(path: string): void {
  if (!isItemPath(path)) throw new Error(`${path} is not a path inside the library`);
}

// The writer's part in following what staff do to files in the library.

import { titleOf } from '../../contract/item.ts';
import { itemFromRow, type StoredEntry } from './item-row.ts';
import { rowOf } from './items.ts';
import { indexReplyKeys } from './mail/conversations.ts';
import { plumbingOf } from './mail/plumbing.ts';
import { indexItem, unindexItem } from './search/indexing.ts';
import type { Words } from './search/words.ts';
import type { Connection } from './sqlite/connection.ts';

/** Replaces all that is read from an item's file, and keeps what people and its parent gave it. */
export function replaceContent(connection: Connection, { item, facts }: StoredEntry, words: Words): void {
  const row = rowOf(connection, item.id);
  const { name, parentId, renamedTo } = itemFromRow(row);
  const edited = { ...item, name, parentId, renamedTo };
  const isInherited = parentId !== null && item.kind !== 'message';
  const update = connection.sql(`
    UPDATE items SET
      kind = @kind, size = @size, sha256 = @sha256, media_type = @mediaType, status = @status, warnings = @warnings,
      subject = @subject, sent_at = @date, title = @title, dated_at = coalesce(@date, dated_at),
      sender_name = @senderName, sender_address = @senderAddress,
      fingerprint = @fingerprint, unfinished = @unfinished, modified_at = @modifiedAt,
      card = @card, plumbing = @plumbing, reply_keys = @replyKeys
    WHERE id = @id`);
  update.run({
    ...edited,
    warnings: JSON.stringify(item.warnings),
    subject: item.subject ?? null,
    date: item.date ?? null,
    title: titleOf(edited),
    senderName: isInherited ? row.sender_name : facts.senderName,
    senderAddress: isInherited ? row.sender_address : (item.from ?? null),
    fingerprint: parentId === null ? facts.fingerprint : null,
    unfinished: Number(facts.unfinished),
    card: item.card ?? null,
    plumbing: plumbingOf(connection, edited, parentId === null ? undefined : rowOf(connection, parentId)),
    replyKeys: JSON.stringify(facts.replyKeys) ?? null,
  });
  indexReplyKeys(connection, row.number, facts.replyKeys);
  unindexItem(connection, row.number);
  indexItem(connection, row.number, edited, words);
}

/** Deletes an item, and gives what came out of it to an equal one. */
export function deleteCopy(connection: Connection, copyId: string, originalId: string): void {
  const ids = { copyId, originalId };
  connection.sql('UPDATE OR IGNORE items SET parent_id = @originalId WHERE parent_id = @copyId').run(ids);
  // What is left are messages that the original mailbox has too.
  connection.sql('UPDATE items SET parent_id = @originalId, mailbox_key = NULL WHERE parent_id = @copyId').run(ids);
  connection.sql('DELETE FROM items WHERE id = @copyId').run({ copyId });
}

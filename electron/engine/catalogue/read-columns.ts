// The writer's part in storing what was read from an item's file, for the first time or again.

import { titleOf } from '../../contract/item.ts';
import { type ItemRow, itemFromRow, type StoredEntry } from './item-row.ts';
import { rowOf } from './items.ts';
import { indexReplyKeys } from './mail/conversations.ts';
import { plumbingOf } from './mail/plumbing.ts';
import { indexItem, unindexItem } from './search/indexing.ts';
import type { Words } from './search/words.ts';
import type { Connection } from './sqlite/connection.ts';

/** As a statement's named values. */
export interface ReadColumns
  extends Pick<ItemRow, 'warnings' | 'subject' | 'title' | 'unfinished' | 'card' | 'plumbing'> {
  date: string | null;
  senderName: string | null;
  senderAddress: string | null;
  datedAt: string;
  replyKeys: string | null;
}

/** `ownDate` is the file's, where that means more than when it came. */
export function readColumns(
  connection: Connection,
  { item, facts }: StoredEntry,
  parent: ItemRow | undefined,
  ownDate: string | null,
): ReadColumns {
  const isMessage = item.kind === 'message';
  const sender = isMessage ? undefined : nearestWithSender(connection, parent);
  return {
    warnings: JSON.stringify(item.warnings),
    subject: item.subject ?? null,
    date: item.date ?? null,
    title: titleOf(item),
    senderName: sender?.sender_name ?? facts.senderName,
    senderAddress: sender?.sender_address ?? item.from ?? null,
    datedAt: (isMessage ? (item.date ?? ownDate) : null) ?? parent?.dated_at ?? ownDate ?? item.addedAt,
    unfinished: Number(facts.unfinished),
    card: item.card ?? null,
    plumbing: plumbingOf(connection, item, parent),
    replyKeys: JSON.stringify(facts.replyKeys) ?? null,
  };
}

/** Replaces all that is read from an item's file, and keeps what people and its parent gave it. */
export function replaceReading(connection: Connection, { item, facts }: StoredEntry, words: Words): void {
  const row = rowOf(connection, item.id);
  const { name, parentId, renamedTo, inline } = itemFromRow(row);
  const read = { ...item, name, parentId, renamedTo, inline };
  const parent = parentId === null ? undefined : rowOf(connection, parentId);
  const update = connection.sql(`
    UPDATE items SET
      kind = @kind, size = @size, sha256 = @sha256, media_type = @mediaType, status = @status, warnings = @warnings,
      subject = @subject, sent_at = @date, title = @title, dated_at = @datedAt,
      sender_name = @senderName, sender_address = @senderAddress,
      fingerprint = @fingerprint, unfinished = @unfinished, modified_at = @modifiedAt,
      card = @card, plumbing = @plumbing, reply_keys = @replyKeys
    WHERE id = @id`);
  update.run({
    ...read,
    ...readColumns(connection, { item: read, facts }, parent, parent ? null : row.dated_at),
    fingerprint: parent ? null : facts.fingerprint,
  });
  indexReplyKeys(connection, row.number, facts.replyKeys);
  unindexItem(connection, row.number);
  indexItem(connection, row.number, read, words);
}

/** A winmail.dat or an attached draft has no sender, so its files take that of the mail around it. */
function nearestWithSender(connection: Connection, row: ItemRow | undefined): ItemRow | undefined {
  if (row?.kind !== 'message' || row.sender_name || row.sender_address || row.parent_id === null) return row;
  return nearestWithSender(connection, rowOf(connection, row.parent_id));
}

// The writer's part in making a new item's row.

import type { ItemRow, StoredEntry } from './item-row.ts';
import type { PlaceColumns } from './organising/places.ts';
import { pathKey } from './paths.ts';
import type { ReadColumns } from './read-columns.ts';
import type { Connection } from './sqlite/connection.ts';

type NewRow = Omit<ItemRow, 'number' | 'scan' | `${string}_edited_at`> & { path_key: string };

let insert: string | undefined;

/** Gives its number. Each column is spelled out, since spreading these objects into one costs more than the insert. */
export function insertRow(
  connection: Connection,
  { item, facts, trashedWith = null }: StoredEntry,
  { place, read, tags }: { place: PlaceColumns; read: ReadColumns; tags: string[] },
): number {
  const row: NewRow = {
    id: item.id,
    parent_id: item.parentId,
    kind: item.kind,
    name: item.name,
    path: item.path,
    path_key: pathKey(item.path),
    size: item.size,
    sha256: item.sha256,
    media_type: item.mediaType,
    inline: Number(item.inline),
    added_at: item.addedAt,
    status: item.status,
    folder: item.folder ?? null,
    note: item.note,
    renamed_to: item.renamedTo ?? null,
    source_path: item.sourcePath,
    modified_at: item.modifiedAt,
    content_id: facts.contentId,
    fingerprint: facts.fingerprint,
    mailbox_key: facts.mailboxKey,
    own_key: place.ownKey,
    home_key: place.homeKey,
    filed_by: place.filedBy,
    warnings: read.warnings,
    subject: read.subject,
    sent_at: read.date,
    title: read.title,
    sender_name: read.senderName,
    sender_address: read.senderAddress,
    dated_at: read.datedAt,
    unfinished: read.unfinished,
    card: read.card,
    plumbing: read.plumbing,
    reply_keys: read.replyKeys,
    tags: JSON.stringify(tags),
    trashed_with: trashedWith,
  };
  insert ??= `INSERT INTO items (${Object.keys(row)}) VALUES (${Object.keys(row).fill('?')})`;
  return Number(connection.sql(insert).run(Object.values(row)).lastInsertRowid);
}

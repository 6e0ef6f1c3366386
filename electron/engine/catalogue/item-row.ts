import type { Item, ItemKind, ItemStatus } from '../../contract/item.ts';

/** A row of the `items` table. */
export interface ItemRow {
  number: number;
  id: string;
  parent_id: string | null;
  kind: ItemKind;
  name: string;
  path: string;
  size: number;
  sha256: string;
  media_type: string;
  inline: number;
  added_at: string;
  status: ItemStatus;
  warnings: string;
  subject: string | null;
  sent_at: string | null;
  folder: string | null;
  title: string;
  sender_name: string | null;
  sender_address: string | null;
  dated_at: string;
  content_id: string | null;
  fingerprint: string | null;
  mailbox_key: string | null;
  unfinished: number;
  trashed_with: string | null;
}

/** What the catalogue knows of an item beyond its public fields. */
export interface ItemFacts {
  senderName: string | null;
  contentId: string | null;
  fingerprint: string | null;
  mailboxKey: string | null;
  unfinished: boolean;
}

export function itemFromRow(row: ItemRow): Item {
  return {
    id: row.id,
    parentId: row.parent_id,
    kind: row.kind,
    name: row.name,
    path: row.path,
    size: row.size,
    sha256: row.sha256,
    mediaType: row.media_type,
    inline: row.inline === 1,
    addedAt: row.added_at,
    status: row.status,
    warnings: JSON.parse(row.warnings),
    ...(row.kind === 'message' && {
      subject: row.subject,
      from: row.sender_address,
      date: row.sent_at,
      folder: row.folder,
    }),
  };
}

export function factsFromRow(row: ItemRow): ItemFacts {
  return {
    senderName: row.kind === 'message' ? row.sender_name : null,
    contentId: row.content_id,
    fingerprint: row.fingerprint,
    mailboxKey: row.mailbox_key,
    unfinished: row.unfinished === 1,
  };
}

/** An item with all that it takes to add it again. */
export interface StoredEntry {
  item: Item;
  facts: ItemFacts;
  trashedWith?: string | null;
}

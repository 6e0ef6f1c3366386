import type { CardKind } from '../../contract/card.ts';
import type { Item, ItemKind, ItemStatus, ScanState } from '../../contract/item.ts';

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
  tags: string;
  note: string | null;
  renamed_to: string | null;
  source_path: string | null;
  modified_at: string | null;
  own_key: string | null;
  home_key: string | null;
  filed_by: FiledBy | null;
  path_edited_at: number | null;
  tags_edited_at: number | null;
  note_edited_at: number | null;
  card: CardKind | null;
  plumbing: Plumbing | null;
  reply_keys: string | null;
  scan: ScanState | null;
}

/** When an item was last moved or renamed, tagged, and noted: ISO 8601 in UTC. */
export type EditTimes = Partial<Record<'path' | 'tags' | 'note', string>>;

/** Who chose an item's folder. A rule never overrides a person. */
export type FiledBy = 'person' | 'rule';

/** A message's winmail.dat or opened smime.p7m, its signature, or the calendar file of its invitation. */
export type Plumbing = 'wrapper' | 'signature' | 'invitation';

/** Hashes of a message's id, and of the messages and the conversation that it follows on from. */
export interface ReplyKeys {
  own?: number;
  others: number[];
}

/** What the catalogue knows of an item beyond its public fields. */
export interface ItemFacts {
  senderName: string | null;
  contentId: string | null;
  fingerprint: string | null;
  mailboxKey: string | null;
  unfinished: boolean;
  replyKeys?: ReplyKeys;
  /** Whether the folder that it lies in is its own. Left out, it is judged by the folder's name. */
  ownsFolder?: boolean;
  /** Left out, a folder other than a month counts as a person's choice. */
  filedBy?: FiledBy | null;
  /** Left out while it is as it was stored. */
  editedAt?: EditTimes;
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
    // A row salvaged from an older catalogue lacks these columns.
    tags: JSON.parse(row.tags ?? '[]'),
    note: row.note ?? null,
    sourcePath: row.source_path ?? null,
    modifiedAt: row.modified_at ?? null,
    ...(row.renamed_to && { renamedTo: row.renamed_to }),
    ...(row.scan && { scan: row.scan }),
    ...(row.card && { card: row.card }),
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
    ...(row.reply_keys && { replyKeys: JSON.parse(row.reply_keys) }),
    ownsFolder: row.own_key !== null,
    filedBy: row.filed_by,
    editedAt: editTimesOf(row),
  };
}

function editTimesOf({ path_edited_at, tags_edited_at, note_edited_at }: ItemRow): EditTimes | undefined {
  if (!(path_edited_at || tags_edited_at || note_edited_at)) return undefined;
  const iso = (time: number | null): string | undefined => (time ? new Date(time).toISOString() : undefined);
  return { path: iso(path_edited_at), tags: iso(tags_edited_at), note: iso(note_edited_at) };
}

/** An item with all that it takes to add it again. */
export interface StoredEntry {
  item: Item;
  facts: ItemFacts;
  trashedWith?: string | null;
}

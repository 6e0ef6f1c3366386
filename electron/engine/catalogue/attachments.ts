import type { Item } from '../../contract/item.ts';
import type { AttachmentType } from '../../contract/save-options.ts';
import type { ItemRow } from './item-row.ts';
import { rowOf } from './items.ts';
import { IS_SHOWN } from './mail/plumbing.ts';
import { familyOf } from './search/file-types.ts';
import type { Connection } from './sqlite/connection.ts';

/** The mail that an item is or came in. A loose file has only the date when it was added. */
export interface Provenance {
  date: string;
  senderName: string | null;
  senderAddress: string | null;
  subject: string | null;
}

export interface Attachment {
  id: string;
  name: string;
  sha256: string;
  size: number;
  type: AttachmentType;
  isSignatureImage: boolean;
}

type Described = Pick<Item, 'name' | 'size' | 'parentId'> & { inline: boolean | number };
type Row = Described &
  Pick<Item, 'id' | 'kind' | 'mediaType' | 'sha256'> & { isAttached: number; isOpened: number; isShown: number };

/** What Outlook calls the pictures of a signature. They become ordinary attachments when someone replies in plain text. */
const SIGNATURE_NAME = /^(image\d{3}|outlook-[^.]*|~wrd\d+)\.(png|jpe?g|gif)$/i;
const LARGEST_SIGNATURE_IMAGE = 30_000;

const COLUMNS = `
  items.id, items.parent_id AS parentId, kind, name, media_type AS mediaType, size, sha256, inline, ${IS_SHOWN} AS isShown,
  kind <> 'message' AND EXISTS (
    SELECT 1 FROM items AS child
    WHERE child.parent_id = items.id AND +child.trashed_with IS NULL AND +child.mailbox_key IS NULL) AS isOpened`;
const EVERYTHING = `
  SELECT ${COLUMNS}, kind = 'message' AND (
    SELECT kind = 'message' OR (kind = 'file' AND items.mailbox_key NOT NULL) FROM items AS parent WHERE id = items.parent_id
  ) AS isAttached
  FROM items WHERE trashed_with IS NULL ORDER BY number`;
const TREES = `
  WITH RECURSIVE tree (id, isAttached) AS (
    SELECT value, 0 FROM json_each(?) UNION
    SELECT child.id, parent.kind = 'message' OR (parent.kind = 'file' AND child.mailbox_key NOT NULL)
    FROM tree CROSS JOIN items AS parent USING (id)
      CROSS JOIN items AS child ON child.parent_id = parent.id
    WHERE parent.kind <> 'mailbox' OR NOT tree.isAttached
  )
  SELECT ${COLUMNS}, max(isAttached) AS isAttached FROM tree CROSS JOIN items USING (id)
  WHERE trashed_with IS NULL GROUP BY number ORDER BY number`;

/**
 * The files among these items, or among all, and the attachments of the messages, oldest first. An attached message
 * counts along with its own attachments and an archive along with its members, an attached mailbox as one file, and an
 * unlocked blob as its plaintext. Plumbing, such as a signature, counts only if it is named and its message is not.
 */
export function attachmentsOf(catalogue: Connection, ids?: string[]): Attachment[] {
  const rows = ids ? catalogue.sql<Row>(TREES).all(JSON.stringify(ids)) : catalogue.sql<Row>(EVERYTHING).all();
  const named = new Set<string | null>(ids);
  return rows
    .filter(({ id, parentId, isShown }) => isShown || (named.has(id) && !named.has(parentId)))
    .filter(({ kind, isAttached, isOpened }) => (kind === 'message' || kind === 'mailbox' ? isAttached : !isOpened))
    .map((row) => ({
      id: row.id,
      name: row.name,
      sha256: row.sha256,
      size: row.size,
      type: row.kind === 'message' ? 'message' : (familyOf(row) ?? 'other'),
      isSignatureImage: isSignatureImage(row),
    }));
}

/** The ids of the items with these numbers, less signature images and what is in the trash. */
export function idsLessSignatures(catalogue: Connection, numbers: number[]): string[] {
  const rows = catalogue.sql<Described & { id: string }>(`
    SELECT items.id, parent_id AS parentId, name, size, inline FROM json_each(?) CROSS JOIN items ON number = value
    WHERE trashed_with IS NULL ORDER BY key`);
  return rows.all(JSON.stringify(numbers)).flatMap((row) => (isSignatureImage(row) ? [] : row.id));
}

function isSignatureImage({ inline, parentId, name, size }: Described): boolean {
  return Boolean(inline) || (parentId !== null && size <= LARGEST_SIGNATURE_IMAGE && SIGNATURE_NAME.test(name));
}

export function provenanceOf(catalogue: Connection, id: string): Provenance {
  const row = rowOf(catalogue, id);
  let message: ItemRow = row;
  while (message.kind !== 'message' && message.parent_id !== null) message = rowOf(catalogue, message.parent_id);
  return {
    date: row.dated_at,
    senderName: row.sender_name,
    senderAddress: row.sender_address,
    subject: message.subject,
  };
}

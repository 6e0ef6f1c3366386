import type { Item } from '../../contract/item.ts';
import type { AttachmentType } from '../../contract/save-options.ts';
import { columnsOf, reachedAsRead, rowsFor } from './chosen.ts';
import type { ItemRow } from './item-row.ts';
import { rowOf } from './items.ts';
import { IS_SHOWN } from './mail/plumbing.ts';
import { familyOf } from './search/file-types.ts';
import type { Mask } from './search/mask.ts';
import { EVERY_ITEM, readMask } from './search/read-mask.ts';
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
  Pick<Item, 'id' | 'kind' | 'mediaType' | 'sha256'> &
  Record<'number' | 'parentNumber' | 'isAttached' | 'isOpened' | 'isShown', number>;

/** What Outlook calls the pictures of a signature. They become ordinary attachments when someone replies in plain text. */
const SIGNATURE_NAME = /^(image\d{3}|outlook-[^.]*|~wrd\d+)\.(png|jpe?g|gif)$/i;
const LARGEST_SIGNATURE_IMAGE = 30_000;

const isAttached = (child: string): string =>
  `parent.kind = 'message' OR (parent.kind = 'file' AND ${child}.mailbox_key NOT NULL)`;

const ROWS = columnsOf(
  `items.id, number, parent_id AS parentId, kind, name, media_type AS mediaType, size, sha256, inline,
  (SELECT number FROM items AS parent WHERE id = items.parent_id) AS parentNumber, ${IS_SHOWN} AS isShown,
  (SELECT ${isAttached('items')} FROM items AS parent WHERE id = items.parent_id) AS isAttached,
  kind <> 'message' AND EXISTS (
    SELECT 1 FROM items AS child
    WHERE child.parent_id = items.id AND +child.trashed_with IS NULL AND +child.mailbox_key IS NULL) AS isOpened`,
  'trashed_with IS NULL',
);
const TREES = `
  WITH RECURSIVE tree (number, isAttached) AS (
    SELECT value, 0 FROM json_each(?) UNION ALL
    SELECT child.number, ${isAttached('child')}
    FROM tree CROSS JOIN items AS parent USING (number) CROSS JOIN items AS child ON child.parent_id = parent.id
    WHERE parent.kind <> 'mailbox' OR NOT tree.isAttached
  ) SELECT number FROM tree`;

/**
 * The files among these items, or among all, and the attachments of the messages, oldest first. An attached message
 * counts along with its own attachments and an archive along with its members, an attached mailbox as one file, and an
 * unlocked blob as its plaintext. Plumbing, such as a signature, counts only if it is named and its message is not.
 * It can be read more than once, and leaves out what is stored meanwhile.
 */
export function attachmentsOf(catalogue: Connection, named?: Mask): Iterable<Attachment> {
  const within = named ? reachedAsRead(catalogue, named, TREES) : readMask(catalogue, EVERY_ITEM);
  const counts = ({ number, parentNumber, kind, isAttached, isShown, isOpened }: Row): unknown =>
    (isShown || (named?.has(number) && !named.has(parentNumber))) &&
    (kind === 'message' || kind === 'mailbox' ? isAttached && within.has(parentNumber) : !isOpened);
  return {
    *[Symbol.iterator]() {
      for (const row of rowsFor<Row>(catalogue, ROWS, within)) {
        if (!counts(row)) continue;
        const { id, name, sha256, size, kind } = row;
        const type = kind === 'message' ? 'message' : (familyOf(row) ?? 'other');
        yield { id, name, sha256, size, type, isSignatureImage: isSignatureImage(row) };
      }
    },
  };
}

/** The ids of the items with these numbers, less signature images and what is in the trash. */
export function* idsLessSignatures(catalogue: Connection, numbers: Iterable<number>): Generator<string> {
  const query = columnsOf('items.id, parent_id AS parentId, name, size, inline', 'trashed_with IS NULL');
  for (const row of rowsFor<Described & { id: string }>(catalogue, query, numbers)) {
    if (!isSignatureImage(row)) yield row.id;
  }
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

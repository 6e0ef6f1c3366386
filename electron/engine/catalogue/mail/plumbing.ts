// The parts of a message that mail programs make for each other, and that nobody attached.

import { isInvitation } from '../../../contract/card.ts';
import type { Item } from '../../../contract/item.ts';
import { type ItemRow, itemFromRow, type Plumbing } from '../item-row.ts';
import type { Connection } from '../sqlite/connection.ts';

const TNEF = 'application/vnd.ms-tnef';
/** A part without a name is called `attachment`. A signature with any other name is of a file, not of the message. */
const SIGNATURE_NAME = /^((smime|attachment)\.p7s|(openpgp_)?signature(\.asc)?|attachment\.sig)$/i;
const ENVELOPE_NAME = /^(smime|attachment)\.p7m$/i;
const UNNAMED_CALENDAR = 'attachment.ics';

/** As in the index `shown_children`. Plumbing that has something wrong with it stays in sight. */
export const IS_SHOWN = "(plumbing IS NULL OR status <> 'ok')";

// Sources for a search.
export const SHOWN_CHILDREN = `items INDEXED BY shown_children WHERE parent_id IS NOT NULL AND inline = 0 AND ${IS_SHOWN}`;
export const HIDDEN_PLUMBING = "items INDEXED BY plumbing_by_parent WHERE plumbing NOT NULL AND status = 'ok'";
export const WRAPPERS = "items INDEXED BY plumbing_by_parent WHERE plumbing = 'wrapper'";

/** How many attachments the row called `item` shows, with those in its winmail.dat. */
export const ATTACHMENT_COUNT = `(
  SELECT count(*) FROM ${SHOWN_CHILDREN} AND parent_id = item.id AND trashed_with IS item.trashed_with
) + (
  SELECT count(*) FROM ${SHOWN_CHILDREN} AND trashed_with IS item.trashed_with AND parent_id IN (${wrappersOf('item.id')})
)`;

export function attachmentCountOf(catalogue: Connection, id: string): number {
  return catalogue.sql<number>(`SELECT ${ATTACHMENT_COUNT} FROM items AS item WHERE id = ?`).pluck().get(id) ?? 0;
}

function wrappersOf(id: string): string {
  return `SELECT id FROM ${WRAPPERS} AND parent_id = ${id}`;
}

/** Whether a part is its message's winmail.dat. Inside one, the same format is a message that was attached. */
export function isWrapper(mediaType: string, parentMediaType: string): boolean {
  return mediaType === TNEF && parentMediaType !== TNEF;
}

/** For the `CatalogueWriter`. It goes by the row alone, so an import and a rebuild come to the same answer. */
export function plumbingOf(catalogue: Connection, item: Item, parent: ItemRow | undefined): Plumbing | null {
  const { kind, name, mediaType, sha256 } = item;
  if (parent?.kind !== 'message') return null;
  if (kind === 'message') return isWrapper(mediaType, parent.media_type) ? 'wrapper' : null;
  if (/pkcs7|pgp/.test(mediaType) && SIGNATURE_NAME.test(name)) return 'signature';
  if (ENVELOPE_NAME.test(name)) {
    if (catalogue.sql('SELECT 1 FROM items WHERE parent_id = ?').get(item.id)) return 'wrapper';
    // Where it is encrypted or damaged instead, its message is locked or partial.
    return item.status === 'ok' && parent.status === 'ok' ? 'signature' : null;
  }
  if (mediaType !== 'text/calendar') return null;
  const twin = catalogue.sql(`
    SELECT 1 FROM items INDEXED BY plumbing_by_parent WHERE parent_id = ? AND plumbing NOT NULL AND name = ? AND sha256 = ?`);
  return isInvitation(item) || twin.get(parent.id, UNNAMED_CALENDAR, sha256) ? 'invitation' : null;
}

/** For the `CatalogueWriter`. An smime.p7m that something comes out of was encrypted, and now only wraps that. */
export function notePlaintextIn(catalogue: Connection, parent: ItemRow): void {
  if (!ENVELOPE_NAME.test(parent.name) || parent.parent_id === null) return;
  const noted = catalogue.sql(`
    UPDATE items SET plumbing = 'wrapper' WHERE id = ? AND (SELECT kind FROM items WHERE id = ?) = 'message'`);
  noted.run(parent.id, parent.parent_id);
}

export interface MessageParts {
  /** Its attachments and the pictures in its body. */
  shown: Item[];
  plumbing: Record<Plumbing, Item[]>;
}

/** A message's parts and those of its winmail.dat, less any that were removed apart from it. */
export function partsOfMessage(catalogue: Connection, id: string): MessageParts {
  const rows = catalogue.sql<ItemRow & { is_shown: number }>(`
    SELECT *, ${IS_SHOWN} AS is_shown FROM items
    WHERE parent_id IN (SELECT @id UNION ALL ${wrappersOf('@id')})
      AND +trashed_with IS (SELECT trashed_with FROM items WHERE id = @id)
    ORDER BY number`);
  const parts: MessageParts = { shown: [], plumbing: { wrapper: [], signature: [], invitation: [] } };
  for (const row of rows.all({ id })) {
    if (row.is_shown) parts.shown.push(itemFromRow(row));
    if (row.plumbing) parts.plumbing[row.plumbing].push(itemFromRow(row));
  }
  return parts;
}

/** The id of what the row called `item` is shown to have come out of: its message, if it lay in a winmail.dat. */
export const SHOWN_PARENT_ID = `(SELECT iif(plumbing = 'wrapper', parent_id, id) FROM items WHERE id = item.parent_id)`;

export function shownParentOf(catalogue: Connection, id: string): Item | null {
  const parent = catalogue.sql<ItemRow>(`
    SELECT parent.* FROM items AS item JOIN items AS parent ON parent.id = ${SHOWN_PARENT_ID} WHERE item.id = ?`);
  const row = parent.get(id);
  return row ? itemFromRow(row) : null;
}

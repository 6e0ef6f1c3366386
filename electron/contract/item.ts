import type { CardField, CardKind } from './card.ts';

/** Either half may be empty. `address` is an SMTP address, never an X.500 one. */
export interface Person {
  name: string;
  address: string;
}

/** A fact about an Outlook item. Duplicates are judged by its label and value, so those never change. */
export interface MessageField extends CardField {
  /** Worked out from other facts. It does not count when duplicates are judged. */
  isDerived?: true;
}

/** An email or Outlook item without its attachments. */
export interface Message {
  messageId: string | null;
  /** The ids of the messages that it follows on from, oldest first. */
  repliesTo?: string[];
  /** What Outlook gives all messages of one conversation. */
  conversationId?: string;
  subject: string | null;
  from: Person | null;
  /** Present when one person sent it for another. `from` is one of the two. */
  onBehalf?: { by: Person; of: Person };
  to: Person[];
  cc: Person[];
  bcc: Person[];
  /** The sent time, ISO 8601 in UTC. */
  date: string | null;
  /** The body as plain text, derived from the HTML or RTF where there is no other. */
  text: string;
  /** For search: the lines of the HTML body that have words which `text` lacks. */
  htmlOnlyText?: string;
  /** As the sender wrote it: not sanitised. */
  html: string | null;
  fields: MessageField[];
}

export type ItemKind = 'message' | 'mailbox' | 'file' | 'link';

export type ItemStatus =
  | 'ok'
  /** Kept whole, but not fully unpacked. */
  | 'partial'
  /** Encrypted, and no key has opened it yet. */
  | 'locked'
  /** Decrypted, but nothing proves that the key was right. */
  | 'unverified';

export type ScanState =
  /** Some of its pages wait for OCR, so search does not find their words yet. */
  | 'waiting'
  | 'read'
  /** No page could be read. A warning says why. */
  | 'failed';

/** One stored file, exactly as `intray list --json` prints it. */
export interface Item {
  id: string;
  parentId: string | null;
  kind: ItemKind;
  /** As the sender gave it; `path` holds the name that is safe on disk. */
  name: string;
  /** Relative to the library, with `/`. */
  path: string;
  size: number;
  sha256: string;
  mediaType: string;
  /** True only for an image that its message's body shows. */
  inline: boolean;
  addedAt: string;
  status: ItemStatus;
  warnings: string[];
  /** Its own. A search also finds it by those of what it came out of. */
  tags: string[];
  note: string | null;
  /** Where it lay within the folder or archive that it came from, with `/`. */
  sourcePath: string | null;
  /** When the file that it came from was last changed, ISO 8601 in UTC. */
  modifiedAt: string | null;
  /** Present once it has been renamed: the file name that lists show in place of `name` or `subject`. */
  renamedTo?: string;
  /** Present on a picture or PDF that has scanned pages. */
  scan?: ScanState;
  /** Present on a meeting, contact, task or note, be it an Outlook item, an invitation in mail, or a file. */
  card?: CardKind;
  /** This and the next three are present on messages only. */
  subject?: string | null;
  /** The sender's SMTP address. */
  from?: string | null;
  /** The sent time, ISO 8601 in UTC. */
  date?: string | null;
  /** The message's place in its mailbox, with `/`. */
  folder?: string | null;
}

/** What lists show an item as. A renamed message goes without its extension, as its subject did. */
export function titleOf({ kind, name, subject, renamedTo }: Item): string {
  if (renamedTo) return kind === 'message' ? renamedTo.replace(/(?<=.)\.\w+$/, '') : renamedTo;
  return subject?.trim() || name;
}

/** How an encrypted blob's name may end. */
export const BLOB_EXTENSION = /(?<=.)\.(enc|aes|encrypted)$/i;

export type ItemKind = 'message' | 'mailbox' | 'file' | 'link';

export type ItemStatus =
  | 'ok'
  /** Kept whole, but not fully unpacked. */
  | 'partial'
  /** Encrypted, and no key has opened it yet. */
  | 'locked'
  /** Decrypted, but nothing proves that the key was right. */
  | 'unverified';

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
  /** This and the next three are present on messages only. */
  subject?: string | null;
  /** The sender's SMTP address. */
  from?: string | null;
  /** The sent time, ISO 8601 in UTC. */
  date?: string | null;
  /** The message's place in its mailbox, with `/`. */
  folder?: string | null;
}

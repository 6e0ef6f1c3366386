import type { CardKind } from '../../contract/card.ts';
import type { Message } from '../../contract/item.ts';
import type { Chunks, Content } from '../bytes/content.ts';

const KEPT = 'It is kept as it came';

/** Why protected mail shows no attachments, and what to do about it. */
export const PROTECTED_MAIL = {
  encrypted: `The message is encrypted with S/MIME, so its text and attachments cannot be read yet. ${KEPT}; unlock it with a recipient's certificate.`,
  pgp: `The message is encrypted with OpenPGP, so its text and attachments cannot be read here. ${KEPT}; open it in a mail program that has the recipient's key.`,
  rights: `The message is rights-protected, so its text and attachments cannot be read here. ${KEPT}; open it in Outlook, signed in as a recipient.`,
  damaged: `The message's S/MIME wrapping is damaged or cut short, so its text and attachments cannot be read. ${KEPT}; ask the sender for another copy.`,
} as const;

/** Something inside a message. The caller recognises it and unpacks it in turn: readers do not recurse. */
export interface Part {
  /** As the sender gave it, less trailing NULs. Empty when there is none. */
  name: string;
  /** As declared, in lower case and without parameters. */
  mediaType?: string;
  /** As declared for its text. */
  charset?: string;
  /** Without the angle brackets. */
  contentId?: string;
  contentLocation?: string;
  /** The body shows it by position rather than by reference, as an RTF body does. */
  placedInBody?: boolean;
  /** It was taken out of the body itself, and does not count as an attachment when duplicates are judged. */
  isFromBody?: boolean;
  /** The bytes only point to content that lives elsewhere. */
  isLink?: boolean;
  /** Sentences about this part alone. */
  warnings?: string[];
  /** It holds something that could not be taken out, as its warnings say. */
  isPartial?: boolean;
  /** A buffer becomes the sink's to keep. Chunks are read to their end before `add` resolves. */
  bytes: Buffer | Chunks;
}

/** Receives what a reader finds as it goes, so that what came before a fault is not lost. */
export interface PartSink {
  /** The message is not for display, so HTML that is costly to get and only repeats the text may be left out. */
  readonly textSuffices?: boolean;
  /** Only the people, subject, date and id are wanted, so a reader may leave out the body and the parts. */
  readonly envelopeSuffices?: boolean;
  /** A damaged file may go to libraries that are more lenient, but could use up this thread's memory. */
  readonly mayUseLibraries?: boolean;
  /** May be called again as more is known; the last call counts. */
  describe(message: Message): void;
  /** One at a time. It rejects when a limit is passed, and the reader must let that through. */
  add(part: Part): Promise<void>;
  /** Something could not be unpacked, so the item is partial. The sentence says what, and why. */
  incomplete(sentence: string): void;
}

/** Rejects when the content is beyond reading, with an error whose message gives the cause in plain words. */
export type MessageReader = (content: Content, sink: PartSink) => Promise<void>;

export type MailboxEntry = {
  /** Names this message within this mailbox, the same at every reading. */
  key: string;
  /** The folders that lead to it, outermost first. */
  folder: string[];
  /** How far through the mailbox this entry is. */
  progress: { unit: 'bytes' | 'messages'; done: number; total: number | null };
} & (
  | {
      /** The message as a file of its own, valid until the next entry is asked for. */
      bytes: Buffer | Chunks;
    }
  | { problem: string }
);

/** Passes over the messages whose keys are in `stored`, which is how an interrupted mailbox continues. */
export type MailboxReader = (content: Content, stored: { has(key: string): boolean }) => AsyncIterable<MailboxEntry>;

/** What a file turned out to be. Readers load on first use, since most runs need few of them. */
export type Format = { mediaType: string /** Without the dot. */; extension: string } & (
  | { kind: 'message'; loadReader(): Promise<MessageReader> }
  | { kind: 'mailbox'; loadReader(): Promise<MailboxReader> }
  | {
      kind: 'file';
      /** The content itself showed what it is, too clearly for random bytes to pass; the name had no say. */
      certain: boolean;
      card?: CardKind;
    }
);

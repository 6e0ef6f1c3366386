import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Item, Message } from '../../electron/contract/item.ts';
import { replyKeysOf } from '../../electron/engine/catalogue/mail/conversations.ts';
import { wordsOf, wordsOfText } from '../../electron/engine/catalogue/search/words.ts';
import type { Library } from '../../electron/engine/storage/library.ts';

export interface Entry extends Partial<Item> {
  name: string;
  message?: Partial<Message>;
  /** Indexed as if it had been read from the file. */
  text?: string;
  /** Without these the item has no file. */
  bytes?: Buffer;
}

const BLANK_MESSAGE: Message = {
  messageId: null,
  subject: null,
  from: null,
  to: [],
  cc: [],
  bcc: [],
  date: null,
  text: '',
  html: null,
  fields: [],
};

/** Puts an item straight into the catalogue and its index, without the work of unpacking a real message. */
export function addEntry(library: Library, entry: Entry): Item {
  return library.write(({ writer }) => writeEntry(library, writer, entry));
}

/** The same inside a write, for adding many. */
export function writeEntry(library: Library, writer, { message: given, text, bytes, ...fields }: Entry): Item {
  const id = randomUUID();
  const message = given && { ...BLANK_MESSAGE, ...given };
  const item: Item = {
    id,
    parentId: null,
    kind: message ? 'message' : 'file',
    path: `2026/01/${id}`,
    size: bytes?.length ?? 1,
    sha256: createHash('sha256')
      .update(bytes ?? id)
      .digest('hex'),
    mediaType: message ? 'message/rfc822' : 'application/octet-stream',
    inline: false,
    addedAt: '2026-01-15T12:00:00.000Z',
    status: 'ok',
    warnings: [],
    tags: [],
    note: null,
    sourcePath: null,
    modifiedAt: null,
    ...(message && { subject: message.subject, from: message.from?.address ?? null, date: message.date, folder: null }),
    ...fields,
  };
  if (bytes) {
    mkdirSync(dirname(library.absolute(item.path)), { recursive: true });
    writeFileSync(library.absolute(item.path), bytes);
  }
  const senderName = message?.from?.name ?? null;
  const facts = { senderName, contentId: null, fingerprint: null, mailboxKey: null, unfinished: false };
  const replyKeys = message && replyKeysOf(message);
  writer.add({ item, facts: { ...facts, replyKeys }, words: wordsOf(item.name, message) }, 'added');
  if (text !== undefined) writer.setTexts([{ item, body: wordsOfText(text) }]);
  return item;
}

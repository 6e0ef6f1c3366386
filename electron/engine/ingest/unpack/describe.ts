import { createHash } from 'node:crypto';
import { type CardKind, isInvitation } from '../../../contract/card.ts';
import type { Item, Person } from '../../../contract/item.ts';
import type { ItemFacts } from '../../catalogue/item-row.ts';
import { replyKeysOf } from '../../catalogue/mail/conversations.ts';
import { isWrapper } from '../../catalogue/mail/plumbing.ts';
import { type Words, wordsOf } from '../../catalogue/search/words.ts';
import { nameOf } from '../../filing/arrange.ts';
import { kindOfOutlookItem } from '../../formats/cards/kinds.ts';
import type { Unpacked } from './unpack.ts';

/** What the catalogue will hold about one unpacked file. */
export interface Described {
  /** Its `addedAt` is empty until it is committed. */
  item: Item;
  facts: ItemFacts;
  words: Words;
}

const UNFINISHED = 'Not all of its messages are stored yet. Add the mailbox again to continue.';

export function describeItem(node: Unpacked, parentId: string | null, path: string): Described {
  const { format, spooled, message, part } = node;
  const name = nameOf(node);
  const card = cardOf(node);
  const unfinished = format.kind === 'mailbox' && node.status !== 'partial';
  const item: Item = {
    id: crypto.randomUUID(),
    parentId,
    kind: part.isLink ? 'link' : format.kind,
    name,
    path,
    size: spooled.size,
    sha256: spooled.sha256,
    mediaType: format.mediaType,
    inline: node.inline,
    addedAt: '',
    status: unfinished ? 'partial' : node.status,
    warnings: unfinished ? [UNFINISHED] : node.warnings,
    tags: [],
    note: null,
    sourcePath: null,
    modifiedAt: null,
  };
  if (card) item.card = card;
  if (message)
    Object.assign(item, { subject: message.subject, from: message.from?.address || null, date: message.date });
  return {
    item,
    facts: {
      senderName: message?.from?.name || null,
      contentId: part.contentId ?? part.contentLocation ?? null,
      fingerprint: parentId === null ? fingerprintOf(node) : null,
      mailboxKey: null,
      unfinished,
      replyKeys: message ? replyKeysOf(message) : undefined,
    },
    words: wordsOf(name, message ?? undefined),
  };
}

/** Mail is also what its invitation or its winmail.dat is. */
function cardOf({ format, message, children }: Unpacked): CardKind | undefined {
  if (format.kind === 'file') return format.card;
  const carried = children.flatMap((child) => {
    const card = cardOf(child);
    const speaksForMessage =
      child.format.kind === 'file'
        ? child.format.mediaType === 'text/calendar' && isInvitation({ name: nameOf(child), card })
        : isWrapper(child.format.mediaType, format.mediaType);
    return card && speaksForMessage ? card : [];
  });
  return (message && kindOfOutlookItem(message)) ?? carried[0];
}

/**
 * Equal for two serialisations of one message, since Outlook writes different bytes at each drag. Null where too
 * little is known to call two files the same message: then only equal bytes make a duplicate.
 */
function fingerprintOf({ message, status, children }: Unpacked): string | null {
  if (!message || status !== 'ok') return null;
  const { messageId, from, to, cc, bcc, date, subject, text, html, fields } = message;
  if (!messageId && !date && !subject) return null;

  const people = [from ? [from] : [], to, cc, bcc].map((group) => group.map(identityOf));
  const attachments = children
    .filter(({ part }) => !part.isFromBody)
    .map((child) => [child.part.name, fingerprintOf(child) ?? child.spooled.sha256])
    .sort();
  const stated = fields.filter(({ isDerived }) => !isDerived).map(({ label, value }) => [label, value]);
  const facts = [messageId, people, date, subject, stated, attachments];
  return createHash('sha256')
    .update(JSON.stringify([...facts, text.length]))
    .update(text)
    .update(html ?? '')
    .digest('hex');
}

function identityOf({ name, address }: Person): string {
  return address.toLowerCase() || name;
}

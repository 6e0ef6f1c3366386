import type { Item } from '../../../contract/item.ts';
import type { ItemFacts } from '../../catalogue/item-row.ts';
import { type Words, wordsOf } from '../../catalogue/search/words.ts';
import { nameOf } from '../../filing/arrange.ts';
import { fingerprintOf } from './fingerprint.ts';
import type { Unpacked } from './unpack.ts';

/** What the catalogue will hold about one unpacked file. */
export interface Described {
  item: Omit<Item, 'addedAt'>;
  facts: ItemFacts;
  words: Words;
}

const UNFINISHED = 'Not all of its messages are stored yet. Add the mailbox again to continue.';

export function describeItem(node: Unpacked, parentId: string | null, path: string): Described {
  const { format, spooled, message, part } = node;
  const name = nameOf(node);
  const unfinished = format.kind === 'mailbox' && node.status !== 'partial';
  return {
    item: {
      id: crypto.randomUUID(),
      parentId,
      kind: part.isLink ? 'link' : format.kind,
      name,
      path,
      size: spooled.size,
      sha256: spooled.sha256,
      mediaType: format.mediaType,
      inline: node.inline,
      status: unfinished ? 'partial' : node.status,
      warnings: unfinished ? [UNFINISHED] : node.warnings,
      ...(message && { subject: message.subject, from: message.from?.address || null, date: message.date }),
    },
    facts: {
      senderName: message?.from?.name || null,
      contentId: part.contentId ?? part.contentLocation ?? null,
      fingerprint: parentId === null ? fingerprintOf(node) : null,
      mailboxKey: null,
      unfinished,
    },
    words: wordsOf(name, message ?? undefined),
  };
}

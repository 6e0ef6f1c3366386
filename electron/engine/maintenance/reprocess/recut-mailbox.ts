import type { Item } from '../../../contract/item.ts';
import { sha256Of, withFileContent } from '../../bytes/file-content.ts';
import { mayHaveErasedChild } from '../../catalogue/reprocess-queue.ts';
import { recognise } from '../../formats/recognise.ts';
import type { Library } from '../../storage/library.ts';

const UNFINISHED = 'Not all of its messages are stored yet. Reprocess the library to continue.';
export const MISCUT =
  'An earlier Intray did not take this out of its mailbox correctly. The whole message is stored beside it, so this one can be removed.';

/**
 * Compares a mailbox's stored messages with those that today's reader finds. If any is new, it sets aside those that
 * were cut wrongly, and marks the mailbox as unfinished, so that opening it stores the rest.
 */
export async function recutMailbox(library: Library, mailbox: Item, signal: AbortSignal): Promise<void> {
  const { items, catalogue } = library;
  if (mayHaveErasedChild(catalogue, mailbox.id)) return;
  // A PST's messages are put together anew, so their bytes may differ between releases. Their keys do not.
  const isCutByText = mailbox.mediaType === 'application/mbox';
  const right = new Set<string>();
  let hasNew = false;

  await withFileContent(library.fileOf(mailbox), async (content) => {
    const format = await recognise(content, mailbox);
    if (format.kind !== 'mailbox') return;
    const has = (key: string): boolean => !isCutByText && items.inMailbox(mailbox.id, key) !== undefined;
    for await (const entry of (await format.loadReader())(content, { has })) {
      signal.throwIfAborted();
      if ('problem' in entry) continue;
      const stored = items.inMailbox(mailbox.id, entry.key);
      if (stored && (items.trashedWith(stored.id) || stored.sha256 === (await sha256Of(entry.bytes))))
        right.add(entry.key);
      else hasNew = true;
    }
  });
  if (!hasNew) return;

  library.write(({ writer }) => {
    for (const [key, id] of isCutByText ? items.keysInMailbox(mailbox.id) : []) {
      if (!right.has(key)) writer.setAside(id, MISCUT);
    }
    writer.markUnfinished(mailbox.id, { status: 'partial', warnings: [UNFINISHED] });
  });
}

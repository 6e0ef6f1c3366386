import { hash } from 'node:crypto';
import type { Conversation } from '../../../contract/conversation.ts';
import type { Message } from '../../../contract/item.ts';
import { type ItemRow, itemFromRow, type ReplyKeys } from '../item-row.ts';
import { rowOf } from '../items.ts';
import type { Connection } from '../sqlite/connection.ts';

/** Beside the first message of the conversation. Each of these leads on to those before it. */
const NEAREST_ANCESTORS = 3;
const MOST_MESSAGES = 500;
const KEY_DIGITS = 12;

export function replyKeysOf({ messageId, repliesTo = [], conversationId }: Message): ReplyKeys | undefined {
  const own = keyOf(messageId ?? '');
  const ids = [...repliesTo.slice(0, 1), ...repliesTo.slice(-NEAREST_ANCESTORS), conversationId ?? ''];
  const others = [...new Set(ids.map(keyOf))].filter((key) => key !== undefined && key !== own) as number[];
  return own === undefined && others.length === 0 ? undefined : { own, others };
}

function keyOf(id: string): number | undefined {
  const bare = (/<([^<>]*)>/.exec(id)?.[1] ?? id).trim().toLowerCase();
  return bare ? Number.parseInt(hash('sha256', bare).slice(0, KEY_DIGITS), 16) : undefined;
}

/** For the `CatalogueWriter`. A trigger takes the keys out again when their row changes or goes. */
export function indexReplyKeys(catalogue: Connection, number: number, keys: ReplyKeys | undefined): void {
  if (!keys) return;
  const insert = catalogue.sql('INSERT OR IGNORE INTO reply_keys VALUES (?, ?, ?)');
  if (keys.own !== undefined) insert.run(keys.own, 1, number);
  for (const key of keys.others) insert.run(key, 0, number);
}

/** The messages that replies link to this one, oldest first, with one copy of each. Empty if it stands alone. */
export function conversationOf(catalogue: Connection, id: string): Conversation {
  const start = rowOf(catalogue, id);
  const { rows, cut } = linkedRows(catalogue, start);
  const copies = new Map<string, ItemRow>();
  for (const row of rows) {
    const sameness = row.sent_at ? JSON.stringify([row.sent_at, row.subject, row.sender_address]) : row.sha256;
    const kept = copies.get(sameness);
    if (!kept || (kept !== start && kept.parent_id !== null && row.parent_id === null)) copies.set(sameness, row);
  }
  const messages = [...copies.values()]
    .sort((first, second) => first.dated_at.localeCompare(second.dated_at) || first.number - second.number)
    .map((row) => ({ item: itemFromRow(row), sender: row.sender_name || row.sender_address, date: row.dated_at }));
  return messages.length > 1 ? { messages, cut } : { messages: [], cut: false };
}

/** It reads only the conversation's own keys and rows, so the size of the library does not matter. */
function linkedRows(catalogue: Connection, start: ItemRow): { rows: ItemRow[]; cut: boolean } {
  const holders = catalogue.sql<ItemRow>(`
    SELECT items.* FROM reply_keys CROSS JOIN items USING (number)
    WHERE key = ? AND is_own = ? AND trashed_with IS NULL AND plumbing IS NULL LIMIT ${MOST_MESSAGES + 1}`);
  const found = new Map([[start.number, start]]);
  const asked = new Set<string>();
  // The map grows while it is walked.
  for (const row of found.values()) {
    const { own, others = [] }: Partial<ReplyKeys> = JSON.parse(row.reply_keys ?? '{}');
    // Messages that only share an id are copies, or come from a program that gives all its mail the same one.
    const lookUps = [...others.map((key) => [key, 1]), ...[own ?? [], others].flat().map((key) => [key, 0])];
    for (const lookUp of lookUps) {
      if (asked.has(lookUp.join())) continue;
      asked.add(lookUp.join());
      for (const holder of holders.all(...lookUp)) {
        if (found.has(holder.number)) continue;
        if (found.size === MOST_MESSAGES) return { rows: [...found.values()], cut: true };
        found.set(holder.number, holder);
      }
    }
  }
  return { rows: [...found.values()], cut: false };
}

import type { Sender } from '../../../contract/search.ts';
import type { JobProgress } from '../../job-progress.ts';
import type { Connection } from '../sqlite/connection.ts';

const PAGE_SENDERS = 20;

/** Everyone who sent a message that is not in the trash, the most frequent first. It lets searches in as it counts. */
export async function listSenders(catalogue: Connection, progress: JobProgress): Promise<Sender[]> {
  const after = catalogue.sql<Sender>(`
    SELECT lower(sender_address) AS address, coalesce(max(sender_name), '') AS name, count(*) AS count
    FROM items INDEXED BY messages_by_sender
    WHERE kind = 'message' AND trashed_with IS NULL AND sender_address > ? COLLATE NOCASE
    GROUP BY sender_address COLLATE NOCASE ORDER BY sender_address COLLATE NOCASE LIMIT ${PAGE_SENDERS}`);
  const senders: Sender[] = [];
  for (let page = after.all(''); page.length > 0; page = after.all(page.at(-1)?.address)) {
    senders.push(...page);
    await progress.advance();
  }
  return senders.sort((first, second) => second.count - first.count);
}

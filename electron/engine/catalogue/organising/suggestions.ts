import type { FolderSuggestion } from '../../../contract/filing.ts';
import { BARRIER, tokensOf } from '../../../contract/query/fold.ts';
import { inGroups } from '../../groups.ts';
import { columnsOf, rowsFor } from '../chosen.ts';
import type { ItemRow } from '../item-row.ts';
import { rowOf } from '../items.ts';
import { MARKS, matchPhrase } from '../search/marks.ts';
import type { Connection } from '../sqlite/connection.ts';
import { spelledAsIn } from './folders.ts';

/** Of a large selection, this many are looked at. */
const SAMPLE = 10;
/** How many of the latest filed items count for each reason. */
const LATEST = 200;

const REPLY_PREFIXES =
  /^(\s*(\[(ext|extern|external)\]|(re|fwd?|aw|wg|sv|vs|vb|tr|rv|r|i|enc|res|antw|doorst|odp|pd|回复|回覆|答复|转发|轉寄|返信|転送)\s*(\[\d+\])?\s*[:：]))+/i;
/** Their users have nothing else in common. */
const PUBLIC_MAIL =
  /@(gmail|googlemail|outlook|hotmail|live|msn|yahoo|icloud|me|aol|gmx|web|mail|proton|protonmail|qq|163|t-online|orange)(\.co|\.com)?\.[a-z]+$/i;

type Filed = Pick<ItemRow, 'id' | 'path' | 'subject'> & { home_key: string };

const COLUMNS = 'items.id, items.path, subject, home_key';
const IS_FILED = 'filed_by NOT NULL AND trashed_with IS NULL';

/** Where mail like these items was filed before, the likeliest first. It leaves out a folder that they are all in. */
export function* suggestFolders(catalogue: Connection, ids: string[]): Generator<FolderSuggestion> {
  const rows = ids.slice(0, SAMPLE).map((id) => rowOf(catalogue, id));
  const chosen = new Set(ids);
  const homes = new Set(rows.map((row) => row.home_key));
  const seen = new Set(homes.size === 1 ? homes : []);
  const senders = [...new Set(rows.flatMap((row) => row.sender_address?.toLowerCase() || []))];
  const domains = new Set(senders.flatMap((sender) => (PUBLIC_MAIL.test(sender) ? [] : (sender.match(/@.+/) ?? []))));

  const reasons: Record<FolderSuggestion['reason'], () => Filed[]> = {
    thread: () => rows.flatMap((row) => inThread(catalogue, threadOf(row.subject))),
    sender: () => senders.flatMap((sender) => sentBy(catalogue, 'sender_address = ? COLLATE NOCASE', sender)),
    domain: () =>
      [...domains].flatMap((domain) =>
        sentBy(catalogue, 'substr(sender_address, ?) = ? COLLATE NOCASE', -domain.length, domain),
      ),
    recent: () => filedLately(catalogue),
  };
  for (const reason of ['thread', 'sender', 'domain', 'recent'] as const) {
    const folders = new Map<string, { path: string; count: number }>();
    for (const { id, path, home_key } of reasons[reason]()) {
      if (chosen.has(id) || seen.has(home_key)) continue;
      folders.set(home_key, { path: spelledAsIn(path, home_key), count: (folders.get(home_key)?.count ?? 0) + 1 });
    }
    for (const key of folders.keys()) seen.add(key);
    const ranked = [...folders.values()];
    if (reason !== 'recent') ranked.sort((first, second) => second.count - first.count);
    for (const { path } of ranked) yield { path, reason };
  }
}

/** The words of a subject, without the prefixes that replying and forwarding add. */
function threadOf(subject: string | null): string {
  return tokensOf((subject ?? '').replace(REPLY_PREFIXES, ''));
}

function inThread(catalogue: Connection, thread: string): Filed[] {
  const tokens = thread.split(BARRIER)[0]?.trim();
  if (!tokens) return [];
  const candidates = catalogue.sql<Filed>(`
    SELECT ${COLUMNS} FROM item_tokens(?) CROSS JOIN items ON number = item_tokens.rowid
    WHERE ${IS_FILED} AND subject NOT NULL ORDER BY item_tokens.rowid DESC LIMIT ${10 * LATEST}`);
  return candidates
    .all(`${MARKS.top} AND ${matchPhrase(MARKS.words, { tokens, isPrefix: false })}`)
    .filter(({ subject }) => threadOf(subject) === thread);
}

/** The index alone puts them in order, so only the latest rows are read. */
function sentBy(catalogue: Connection, condition: string, ...values: unknown[]): Filed[] {
  const sent = catalogue.sql<number>(`
    SELECT number FROM items INDEXED BY messages_by_sender
    WHERE kind = 'message' AND trashed_with IS NULL AND ${condition} ORDER BY number DESC`);
  const [latest = []] = inGroups(
    rowsFor<Filed>(catalogue, columnsOf(COLUMNS, IS_FILED), sent.pluck().all(...values)),
    LATEST,
  );
  return latest;
}

function filedLately(catalogue: Connection): Filed[] {
  const filed = catalogue.sql<Filed>(`
    SELECT ${COLUMNS} FROM changes CROSS JOIN items USING (id)
    WHERE changes.number > (SELECT max(number) FROM changes) - ${100 * LATEST}
      AND action IN ('moved', 'added') AND ${IS_FILED}
    ORDER BY changes.number DESC LIMIT ${10 * LATEST}`);
  return filed.all();
}

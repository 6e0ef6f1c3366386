import { hostname, userInfo } from 'node:os';
import type { Connection } from './sqlite/connection.ts';

/** How an item got into the catalogue: as an input or out of one, from an archive, or as a file found in the library. */
export type Source = 'added' | 'imported' | 'found';

/** One change covers an item and all that came out of it. */
export interface Change {
  action:
    | Source
    | 'unlocked'
    /** A mailbox's last message was added. */
    | 'filled'
    /** A file's text was read. */
    | 'indexed'
    | 'moved'
    | 'renamed'
    | 'tagged'
    | 'noted'
    /** A folder has no id, so theirs is empty. */
    | `folder-${'created' | 'moved' | 'removed'}`
    | `search-${'saved' | 'removed'}`
    | `rule-${'added' | 'edited' | 'moved' | 'removed'}`
    /** Staff changed a file that they had put in the library. */
    | 'edited'
    /** It was a copy of an item whose file was then deleted, and that item took its place. */
    | 'merged'
    /** Today's readers made more of it than those that stored it. */
    | 'reprocessed'
    | 'repaired'
    | 'exported'
    | 'removed'
    | 'restored'
    | 'erased'
    | `webhook-${'added' | 'removed' | 'retried'}`;
  id: string;
}

let actor: string | undefined;

export function recordChanges(connection: Connection, changes: Change[]): void {
  const at = new Date().toISOString();
  for (const { action, id } of changes) {
    actor ??= `${accountName()}@${hostname()}`;
    connection.sql('INSERT INTO changes (at, actor, action, id) VALUES (?, ?, ?, ?)').run(at, actor, action, id);
  }
}

export function lastChange(connection: Connection): number {
  return connection.sql<number | null>('SELECT max(number) FROM changes').pluck().get() ?? 0;
}

/** The ids of the first `count` items that were removed after a change. */
export function* removedAfter(connection: Connection, change: number, count: number): Generator<string> {
  const next = connection.sql<{ number: number; id: string }>(
    "SELECT number, id FROM changes WHERE number > ? AND action = 'removed' ORDER BY number LIMIT 1",
  );
  for (let row = next.get(change), left = count; row && left > 0; row = next.get(row.number), left -= 1) yield row.id;
}

/** Differs from what it was whenever there is something new to show, whichever process did it. */
export function revisionOf(connection: Connection): string {
  const latest = `SELECT json_array(
    (SELECT max(number) FROM changes), (SELECT max(number) FROM webhook_attempts), (SELECT total(failed) FROM rule_copies))`;
  return connection.sql<string>(latest).pluck().get() ?? '';
}

function accountName(): string {
  try {
    return userInfo().username;
  } catch {
    return String(process.getuid?.()); // An account without a name, as in a container.
  }
}

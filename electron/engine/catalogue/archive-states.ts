// The writer's part in unpacking archives. Each gives the action to note, if it changed anything.

import type { Item } from '../../contract/item.ts';
import type { Change } from './changes.ts';
import { itemFromRow } from './item-row.ts';
import { rowOf } from './items.ts';
import type { Connection } from './sqlite/connection.ts';

type Verdict = Pick<Item, 'status' | 'warnings'>;

/** It has been read as far as it can be, for the first time or with another password. */
export function finishArchive(connection: Connection, id: string, verdict: Verdict): Change['action'] {
  const { unfinished, status } = rowOf(connection, id);
  update(connection, id, verdict, 0);
  if (unfinished) return 'filled';
  return status === 'locked' && verdict.status !== 'locked' ? 'unlocked' : 'indexed';
}

/** An archive that was left closed is to be unpacked after all. */
export function markUnfinished(connection: Connection, id: string, verdict: Verdict): Change['action'] {
  update(connection, id, verdict, 1);
  return 'indexed';
}

/** Something inside it could not be unpacked. */
export function markPartial(connection: Connection, id: string, warning: string): Change['action'] {
  const row = rowOf(connection, id);
  const { status, warnings } = itemFromRow(row);
  const verdict = { status: status === 'ok' ? 'partial' : status, warnings: [...new Set([...warnings, warning])] };
  update(connection, id, verdict as Verdict, row.unfinished);
  return 'indexed';
}

function update(connection: Connection, id: string, { status, warnings }: Verdict, unfinished: number): void {
  const statement = connection.sql('UPDATE items SET status = ?, warnings = ?, unfinished = ? WHERE id = ?');
  statement.run(status, JSON.stringify(warnings), unfinished, id);
}

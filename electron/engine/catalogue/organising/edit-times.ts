// When an item was last moved or renamed, tagged and noted, in whichever library that was. Archives carry these times,
// so that an import can tell whose filing is the newer.

import type { Item } from '../../../contract/item.ts';
import type { Change } from '../changes.ts';
import type { EditTimes } from '../item-row.ts';
import type { Connection } from '../sqlite/connection.ts';

const EDITED_BY: Partial<Record<Change['action'], keyof EditTimes>> = {
  moved: 'path',
  renamed: 'path',
  tagged: 'tags',
  noted: 'note',
};

/** An edit is always later than the one that it replaces, even if that came from a computer whose clock is ahead. */
export function markEdited(connection: Connection, { action, id }: Change): void {
  const column = EDITED_BY[action] && `${EDITED_BY[action]}_edited_at`;
  if (!column) return;
  connection.sql(`UPDATE items SET ${column} = max(?, coalesce(${column}, 0) + 1) WHERE id = ?`).run(Date.now(), id);
}

export function setEditTimes(connection: Connection, id: string, times: EditTimes): void {
  for (const field of ['path', 'tags', 'note'] as const) {
    const time = times[field];
    if (time) connection.sql(`UPDATE items SET ${field}_edited_at = ? WHERE id = ?`).run(Date.parse(time), id);
  }
}

/** Nothing tells when a file that was found was filed, so what it has counts as new. */
export function timesWhenFound({ tags, note }: Item): EditTimes {
  const now = new Date().toISOString();
  return { path: now, ...(tags.length > 0 && { tags: now }), ...(note !== null && { note: now }) };
}

import type { ItemStoredEvent } from '../../contract/webhook.ts';
import { type ItemRow, itemFromRow } from '../catalogue/item-row.ts';
import { WITH_TREE } from '../catalogue/items.ts';
import { LIMITS } from '../limits.ts';
import type { Library } from '../storage/library.ts';

/** Puts an `item.stored` event in the outbox of every enabled endpoint. Call it in the item's own transaction. */
export function announceStored(library: Library, id: string): void {
  if (!library.sql('SELECT 1 FROM webhooks WHERE enabled').get()) return;

  const item = library.items.get(id);
  const below = 'FROM tree JOIN items USING (id) WHERE parent_id IS NOT NULL';
  const attachments = library
    .sql<ItemRow>(`${WITH_TREE} SELECT items.* ${below} ORDER BY number LIMIT ${LIMITS.partsInMessage}`)
    .all(id)
    .map(itemFromRow);
  const attachmentCount = library.sql<number>(`${WITH_TREE} SELECT count(*) ${below}`).pluck().get(id) ?? 0;
  const event: ItemStoredEvent = {
    id: crypto.randomUUID(),
    type: 'item.stored',
    version: 1,
    timestamp: new Date().toISOString(),
    data: { item, attachments, attachmentCount },
  };
  library
    .sql(`
      INSERT INTO outbox (event_id, webhook_id, name, state, tries, due_at, body)
      SELECT ?, id, ?, 'pending', 0, 0, ? FROM webhooks WHERE enabled`)
    .run(event.id, item.name, JSON.stringify(event));
}

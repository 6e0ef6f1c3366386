import type { ItemStoredEvent } from '../../../contract/webhook.ts';
import type { Connection } from '../sqlite/connection.ts';
import { hideTakenPaths } from '../taken-files.ts';

const ERASED_NAME = '(erased)';

/** Clears the other tables of all that they say about items that are gone. It may be repeated. */
export function forgetMentions(catalogue: Connection): void {
  // They only make naming faster, and are counted anew when they are missing.
  catalogue.sql('DELETE FROM name_counters').run();
  catalogue
    .sql('DELETE FROM origins WHERE parent_id IN (SELECT id FROM erased_items EXCEPT SELECT id FROM items)')
    .run();
  hideTakenPaths(catalogue);
  forgetInOutbox(catalogue);
}

function forgetInOutbox(catalogue: Connection): void {
  const unsent = catalogue.sql<number>("SELECT number FROM outbox WHERE body <> ''").pluck().all();
  for (const number of unsent) forgetInEvent(catalogue, number);
  // A delivered event keeps only its item's name.
  catalogue
    .sql('UPDATE outbox SET name = @name WHERE name <> @name AND name NOT IN (SELECT name FROM items)')
    .run({ name: ERASED_NAME });
}

function forgetInEvent(catalogue: Connection, number: number): void {
  const isKept = ({ id }: { id: string }): boolean => !!catalogue.sql('SELECT 1 FROM items WHERE id = ?').get(id);
  const body = catalogue.sql<string>('SELECT body FROM outbox WHERE number = ?').pluck().get(number) ?? '';
  const event: ItemStoredEvent = JSON.parse(body);
  const { item, attachments, attachmentCount } = event.data;
  if (!isKept(item)) return void catalogue.sql('DELETE FROM outbox WHERE number = ?').run(number);

  const kept = attachments.filter(isKept);
  if (kept.length === attachments.length) return;
  const data = {
    ...event.data,
    attachments: kept,
    attachmentCount: attachmentCount - attachments.length + kept.length,
  };
  catalogue.sql('UPDATE outbox SET body = ? WHERE number = ?').run(JSON.stringify({ ...event, data }), number);
}

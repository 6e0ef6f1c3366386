import type { Item } from '../../contract/item.ts';
import type { ItemStoredEvent, Webhook, WebhookAttempt } from '../../contract/webhook.ts';
import { LIMITS } from '../limits.ts';
import type { Change } from './changes.ts';
import type { ItemRow } from './item-row.ts';
import { itemFromRow } from './item-row.ts';
import { type Items, WITH_TREE } from './items.ts';
import type { Connection } from './sqlite/connection.ts';

const KEPT_MS = 90 * 24 * 3600 * 1000;

export interface Delivery {
  number: number;
  eventId: string;
  name: string;
  tries: number;
  body: string;
}

/** Queues an `item.stored` event at every enabled endpoint for each input that these changes completed. */
export function announceChanges(catalogue: Connection, items: Items, changes: Change[]): void {
  const stored = changes.filter(({ action }) => action === 'added' || action === 'filled');
  if (stored.length === 0 || !catalogue.sql('SELECT 1 FROM webhooks WHERE enabled').get()) return;
  for (const { id } of stored) {
    const item = items.get(id);
    if (item.parentId === null && !items.factsOf(id).unfinished) announce(catalogue, item);
  }
}

function announce(catalogue: Connection, item: Item): void {
  const { id } = item;
  const below = 'FROM tree CROSS JOIN items USING (id) WHERE parent_id IS NOT NULL';
  const attachments = catalogue
    .sql<ItemRow>(`${WITH_TREE} SELECT items.* ${below} ORDER BY number LIMIT ${LIMITS.partsInMessage}`)
    .all(id)
    .map(itemFromRow);
  const attachmentCount = catalogue.sql<number>(`${WITH_TREE} SELECT count(*) ${below}`).pluck().get(id) ?? 0;
  const event: ItemStoredEvent = {
    id: crypto.randomUUID(),
    type: 'item.stored',
    version: 1,
    timestamp: new Date().toISOString(),
    data: { item, attachments, attachmentCount },
  };
  catalogue
    .sql(`
      INSERT INTO outbox (event_id, webhook_id, name, state, tries, due_at, body)
      SELECT ?, id, ?, 'pending', 0, paused_until, ? FROM webhooks WHERE enabled`)
    .run(event.id, item.name, JSON.stringify(event));
}

export function isAnyDue(catalogue: Connection): boolean {
  const due = catalogue.sql(`
    SELECT 1 FROM webhooks WHERE enabled AND EXISTS (
      SELECT 1 FROM outbox WHERE webhook_id = webhooks.id AND state = 'pending' AND due_at <= ?)`);
  return due.get(Date.now()) !== undefined;
}

/** The numbers of an endpoint's pending events that are due by `time`, oldest first. */
export function dueBy(catalogue: Connection, webhook: Webhook, time: number): number[] {
  return catalogue
    .sql<number>("SELECT number FROM outbox WHERE webhook_id = ? AND state = 'pending' AND due_at <= ? ORDER BY number")
    .pluck()
    .all(webhook.id, time);
}

/** Puts off an event that is due by `time`, so that other processes leave it alone unless this one dies. */
export function claimEvent(catalogue: Connection, number: number, time: number, until: number): Delivery | undefined {
  const claim = catalogue.sql<Delivery>(`
    UPDATE outbox SET due_at = ? WHERE number = ? AND state = 'pending' AND due_at <= ?
    RETURNING number, event_id AS eventId, name, tries, body`);
  return claim.get(until, number, time);
}

/** With `delaysAll`, the endpoint's other events wait for this one's retry too, and so do those that come meanwhile. */
export function recordAttempt(catalogue: Connection, event: number, attempt: WebhookAttempt, delaysAll: boolean): void {
  const { outcome, webhookId, at, retryAt } = attempt;
  const values = {
    ...attempt,
    number: event,
    state: outcome === 'retry' ? 'pending' : outcome,
    dueAt: Date.parse(retryAt ?? at),
  };
  const run = (text: string): unknown => catalogue.sql(text).run(values);
  run(`
    UPDATE outbox SET state = @state, tries = tries + 1, due_at = @dueAt, body = iif(@state = 'delivered', '', body)
    WHERE number = @number AND state = 'pending'`);
  run(`
    INSERT INTO webhook_attempts (outbox_number, at, attempt, status, outcome, retry_at, message)
    SELECT number, @at, @attempt, @status, @outcome, @retryAt, @message FROM outbox WHERE number = @number`);
  run('UPDATE webhooks SET enabled = 0 WHERE id = @webhookId AND @status = 410');
  run(`UPDATE webhooks SET paused_until = ${delaysAll ? '@dueAt' : 0} WHERE id = @webhookId`);
  if (delaysAll)
    run("UPDATE outbox SET due_at = max(due_at, @dueAt) WHERE webhook_id = @webhookId AND state = 'pending'");
  const forget = catalogue.sql("DELETE FROM outbox WHERE webhook_id = ? AND state = 'delivered' AND due_at < ?");
  forget.run(webhookId, Date.parse(at) - KEPT_MS);
}

/** The latest tries, newest first. */
export function webhookLog(catalogue: Connection, limit: number): WebhookAttempt[] {
  return catalogue
    .sql<WebhookAttempt>(`
      SELECT event_id AS eventId, webhook_id AS webhookId, url, name, at, attempt, status, outcome, retry_at AS retryAt, message
      FROM webhook_attempts JOIN outbox ON outbox.number = outbox_number JOIN webhooks ON webhooks.id = webhook_id
      ORDER BY webhook_attempts.number DESC LIMIT ?`)
    .all(limit);
}

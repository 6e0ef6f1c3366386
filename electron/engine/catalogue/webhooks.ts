import type { NewWebhook, Webhook } from '../../contract/webhook.ts';
import type { Connection } from './sqlite/connection.ts';

type WebhookRow = Omit<Webhook, 'oauth' | 'enabled'> & { oauth: string | null; enabled: number };

export function listWebhooks(catalogue: Connection): Webhook[] {
  return catalogue
    .sql<WebhookRow>(`
      SELECT id, url, scheme, header, secret_file AS secretFile, oauth, timeout_seconds AS timeoutSeconds, enabled,
        (SELECT count(*) FROM outbox WHERE webhook_id = webhooks.id AND state = 'pending') AS pending,
        (SELECT count(*) FROM outbox WHERE webhook_id = webhooks.id AND state = 'failed') AS failed
      FROM webhooks ORDER BY rowid`)
    .all()
    .map((row) => ({ ...row, oauth: row.oauth === null ? null : JSON.parse(row.oauth), enabled: row.enabled === 1 }));
}

/** False if its address is taken. */
export function insertWebhook(catalogue: Connection, webhook: NewWebhook & { id: string }): boolean {
  const insert =
    'INSERT OR IGNORE INTO webhooks VALUES (@id, @url, @scheme, @header, @secretFile, @oauth, @timeoutSeconds, 1, 0)';
  return catalogue.sql(insert).run({ ...webhook, oauth: webhook.oauth && JSON.stringify(webhook.oauth) }).changes > 0;
}

/** Its waiting events and its log go with it. */
export function deleteWebhook(catalogue: Connection, id: string): void {
  catalogue.sql('DELETE FROM webhooks WHERE id = ?').run(id);
}

/** Enables an endpoint, and gives its failed events a new round of tries. Returns how many those are. */
export function reviveWebhook(catalogue: Connection, id: string): number {
  catalogue.sql('UPDATE webhooks SET enabled = 1, paused_until = 0 WHERE id = ?').run(id);
  const requeue =
    "UPDATE outbox SET state = 'pending', tries = 0, due_at = 0 WHERE webhook_id = ? AND state = 'failed'";
  return catalogue.sql(requeue).run(id).changes;
}

import { resolve } from 'node:path';
import { IntrayError } from '../../contract/failure.ts';
import type { Webhook } from '../../contract/webhook.ts';
import type { Library } from '../storage/library.ts';
import { checkedUrl } from './http.ts';
import { readSecret, signingKey } from './signing.ts';

export type NewWebhook = Omit<Webhook, 'id' | 'enabled' | 'pending' | 'failed'>;

type WebhookRow = Omit<Webhook, 'oauth' | 'enabled'> & { oauth: string | null; enabled: number };

export function listWebhooks(library: Library): Webhook[] {
  return library
    .sql<WebhookRow>(`
      SELECT id, url, scheme, header, secret_file AS secretFile, oauth, timeout_seconds AS timeoutSeconds, enabled,
        (SELECT count(*) FROM outbox WHERE webhook_id = webhooks.id AND state = 'pending') AS pending,
        (SELECT count(*) FROM outbox WHERE webhook_id = webhooks.id AND state = 'failed') AS failed
      FROM webhooks ORDER BY rowid`)
    .all()
    .map((row) => ({ ...row, oauth: row.oauth === null ? null : JSON.parse(row.oauth), enabled: row.enabled === 1 }));
}

/** The secrets are read once here, so that a mistake shows now and not at the first event. */
export function addWebhook(library: Library, given: NewWebhook): Webhook {
  const oauth = given.oauth && {
    ...given.oauth,
    tokenUrl: checkedUrl(given.oauth.tokenUrl),
    secretFile: resolve(given.oauth.secretFile),
  };
  const webhook = {
    ...given,
    id: crypto.randomUUID(),
    url: checkedUrl(given.url),
    secretFile: resolve(given.secretFile),
  };
  signingKey(webhook);
  if (oauth) readSecret(oauth.secretFile);

  const { changes } = library.write(() =>
    library
      .sql(
        'INSERT OR IGNORE INTO webhooks VALUES (@id, @url, @scheme, @header, @secretFile, @oauth, @timeoutSeconds, 1)',
      )
      .run({ ...webhook, oauth: oauth && JSON.stringify(oauth) }),
  );
  if (changes === 0)
    throw new IntrayError('exists', `${webhook.url} is a webhook already. Remove it first to change it.`);
  return findWebhook(library, webhook.id);
}

/** Its waiting events and its log go with it. */
export function removeWebhook(library: Library, idOrUrl: string): Webhook {
  const webhook = findWebhook(library, idOrUrl);
  library.write(() => library.sql('DELETE FROM webhooks WHERE id = ?').run(webhook.id));
  return webhook;
}

/** Enables an endpoint, and gives its failed events a new round of tries. Returns how many those are. */
export function retryWebhook(library: Library, idOrUrl: string): number {
  const { id } = findWebhook(library, idOrUrl);
  return library.write(() => {
    library.sql('UPDATE webhooks SET enabled = 1 WHERE id = ?').run(id);
    return library
      .sql("UPDATE outbox SET state = 'pending', tries = 0, due_at = 0 WHERE webhook_id = ? AND state = 'failed'")
      .run(id).changes;
  });
}

function findWebhook(library: Library, idOrUrl: string): Webhook {
  const url = URL.canParse(idOrUrl) ? new URL(idOrUrl).href : undefined;
  const webhook = listWebhooks(library).find((candidate) => candidate.id === idOrUrl || candidate.url === url);
  if (!webhook) throw new IntrayError('not-found', `There is no webhook ${idOrUrl}. "intray webhook list" shows them.`);
  return webhook;
}

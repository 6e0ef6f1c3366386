import { resolve } from 'node:path';
import { IntrayError } from '../../contract/failure.ts';
import type { NewWebhook, Webhook, WebhookAttempt } from '../../contract/webhook.ts';
import { adviceOnMissing } from '../advice.ts';
import { webhookLog } from '../catalogue/outbox.ts';
import { deleteWebhook, insertWebhook, listWebhooks, reviveWebhook } from '../catalogue/webhooks.ts';
import type { Library } from '../storage/library.ts';
import { checkedUrl } from '../webhooks/http.ts';
import { readSecret, signingKey } from '../webhooks/signing.ts';
import type { Handlers } from './context.ts';

export const handlers = {
  webhooks: (_, { shared }) => listWebhooks(shared.library({ create: shared.isDefault }).catalogue),
  'webhook-log': (limit, { shared }) => webhookLog(shared.library({ create: shared.isDefault }).catalogue, limit),
  'add-webhook': (webhook, { shared }) => addWebhook(shared.library({ create: true }), webhook),
  'remove-webhook': (idOrUrl, { library }) => removeWebhook(library, idOrUrl),
  'retry-webhook': (idOrUrl, { library }) => retryWebhook(library, idOrUrl),

  async 'deliver-webhooks'({ now }, { shared, signal, report }) {
    const { deliverEvents } = await import('../webhooks/deliver.ts');
    const onAttempt = (attempt: WebhookAttempt): void => report({ type: 'attempt', attempt });
    await deliverEvents(shared.library({ create: shared.isDefault }), { now, signal, onAttempt });
    signal.throwIfAborted();
  },
} satisfies Partial<Handlers>;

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

  return library.write(({ writer }) => {
    if (!insertWebhook(library.catalogue, { ...webhook, oauth })) {
      throw new IntrayError('exists', `${webhook.url} is a webhook already. Remove it first to change it.`);
    }
    writer.note('webhook-added', webhook.id);
    return findWebhook(library, webhook.id);
  });
}

function removeWebhook(library: Library, idOrUrl: string): Webhook {
  return library.write(({ writer }) => {
    const webhook = findWebhook(library, idOrUrl);
    deleteWebhook(library.catalogue, webhook.id);
    writer.note('webhook-removed', webhook.id);
    return webhook;
  });
}

export function retryWebhook(library: Library, idOrUrl: string): number {
  return library.write(({ writer }) => {
    const { id } = findWebhook(library, idOrUrl);
    writer.note('webhook-retried', id);
    return reviveWebhook(library.catalogue, id);
  });
}

function findWebhook(library: Library, idOrUrl: string): Webhook {
  const url = URL.canParse(idOrUrl) ? new URL(idOrUrl).href : undefined;
  const webhook = listWebhooks(library.catalogue).find(
    (candidate) => candidate.id === idOrUrl || candidate.url === url,
  );
  if (webhook) return webhook;
  const next = adviceOnMissing({ commandLine: '"intray webhook list" shows them.' });
  throw new IntrayError('not-found', `There is no webhook ${idOrUrl}. ${next}`);
}

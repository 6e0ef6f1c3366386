import type { Webhook, WebhookAttempt } from '../../contract/webhook.ts';
import type { Delivery } from '../catalogue/outbox.ts';
import { claimEvent, dueBy, recordAttempt } from '../catalogue/outbox.ts';
import { listWebhooks } from '../catalogue/webhooks.ts';
import type { Library } from '../storage/library.ts';
import { type Answer, send, Tokens } from './send.ts';

/** After this many tries in a row with no answer, an endpoint's other events wait for the next round. */
const SILENCES = 3;
const FIRST_RETRY_MS = 30_000;
const DOUBLING_RETRIES = 7;
/** Then four a day for three days, which outlasts a weekend's outage. */
const LATE_RETRY_MS = 6 * 3600 * 1000;
const RETRIES = DOUBLING_RETRIES + 12;
/** One try can make this many requests: two tokens, each asked for in two ways, and the event twice. */
const REQUESTS_IN_A_TRY = 6;

export interface DeliverOptions {
  /** Also sends what is not yet due. */
  now?: boolean;
  signal?: AbortSignal;
  onAttempt?: (attempt: WebhookAttempt) => void;
}

const tokens = new Tokens();

/** One round: each due event gets one try, in order for each endpoint, and no endpoint waits for another. */
export async function deliverEvents(library: Library, options: DeliverOptions = {}): Promise<void> {
  const enabled = listWebhooks(library.catalogue).filter((webhook) => webhook.enabled);
  const rounds = enabled.map((webhook) => deliverTo(library, webhook, options));
  await Promise.allSettled(rounds);
  await Promise.all(rounds);
}

async function deliverTo(library: Library, webhook: Webhook, options: DeliverOptions): Promise<void> {
  const { now, signal, onAttempt } = options;
  const time = now ? Number.MAX_SAFE_INTEGER : Date.now();
  let silences = 0;
  for (const number of dueBy(library.catalogue, webhook, time)) {
    if (signal?.aborted) return;
    const until = Date.now() + Math.ceil(webhook.timeoutSeconds * 1000) * (webhook.oauth ? REQUESTS_IN_A_TRY : 1);
    const delivery = library.write(() => claimEvent(library.catalogue, number, time, until));
    if (!delivery) continue;
    const answer = await send(webhook, delivery, tokens, signal);
    if (signal?.aborted) return;
    const attempt = attemptOf(webhook, delivery, answer);
    // 429 and Retry-After speak for the endpoint, not for one event.
    const delaysAll = attempt.outcome === 'retry' && (answer.status === 429 || Boolean(answer.retryAfterMs));
    library.write(() => recordAttempt(library.catalogue, number, attempt, delaysAll));
    onAttempt?.(attempt);
    silences = answer.status === null ? silences + 1 : 0;
    if (answer.status === 410 || answer.status === 429 || silences === SILENCES) return;
  }
}

function attemptOf({ id, url }: Webhook, { eventId, name, tries }: Delivery, answer: Answer): WebhookAttempt {
  const { status, message, retryAfterMs } = answer;
  // A short Retry-After must not use up the three days in a minute.
  const wait =
    tries < DOUBLING_RETRIES
      ? (retryAfterMs ?? FIRST_RETRY_MS * 2 ** tries)
      : Math.max(retryAfterMs ?? 0, LATE_RETRY_MS);
  const isDelivered = status !== null && status >= 200 && status < 300;
  const outcome = isDelivered ? 'delivered' : status === 410 || tries >= RETRIES ? 'failed' : 'retry';
  const now = new Date();
  const retryAt = outcome === 'retry' ? new Date(now.getTime() + wait).toISOString() : null;
  return {
    eventId,
    webhookId: id,
    url,
    name,
    at: now.toISOString(),
    attempt: tries + 1,
    status,
    outcome,
    retryAt,
    message,
  };
}

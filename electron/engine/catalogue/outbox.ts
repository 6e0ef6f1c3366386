import type { Webhook, WebhookAttempt } from '../../contract/webhook.ts';
import type { Library } from '../storage/library.ts';
import type { Answer } from '../webhooks/send.ts';

const FIRST_RETRY_MS = 30_000;
const RETRIES = 7;
const KEPT_MS = 90 * 24 * 3600 * 1000;
/** One try can make this many requests: two tokens, each asked for in two ways, and the event twice. */
const REQUESTS_IN_A_TRY = 6;

export interface Delivery {
  number: number;
  eventId: string;
  name: string;
  tries: number;
  body: string;
}

/** The numbers of an endpoint's pending events that are due by `time`, oldest first. */
export function dueBy(library: Library, webhook: Webhook, time: number): number[] {
  return library
    .sql<number>("SELECT number FROM outbox WHERE webhook_id = ? AND state = 'pending' AND due_at <= ? ORDER BY number")
    .pluck()
    .all(webhook.id, time);
}

/** Puts an event off for as long as a try can last, so that other processes leave it alone unless this one dies. */
export function claim(library: Library, webhook: Webhook, number: number, time: number): Delivery | undefined {
  const until = Date.now() + Math.ceil(webhook.timeoutSeconds * 1000) * (webhook.oauth ? REQUESTS_IN_A_TRY : 1);
  return library.write(() =>
    library
      .sql<Delivery>(`
        UPDATE outbox SET due_at = ? WHERE number = ? AND state = 'pending' AND due_at <= ?
        RETURNING number, event_id AS eventId, name, tries, body`)
      .get(until, number, time),
  );
}

/** Logs a try, and decides what becomes of the event and the endpoint. */
export function record(library: Library, webhook: Webhook, delivery: Delivery, answer: Answer): WebhookAttempt {
  const { number, eventId, name, tries } = delivery;
  const { status, message, retryAfterMs } = answer;
  const now = Date.now();
  const outcome = outcomeOf(status, tries);
  const dueAt = outcome === 'retry' ? now + (retryAfterMs ?? FIRST_RETRY_MS * 2 ** tries) : now;
  const [at, retryAt] = [new Date(now).toISOString(), outcome === 'retry' ? new Date(dueAt).toISOString() : null];
  const attempt: WebhookAttempt = {
    eventId,
    webhookId: webhook.id,
    url: webhook.url,
    name,
    at,
    attempt: tries + 1,
    status,
    outcome,
    retryAt,
    message,
  };

  library.write(() => {
    library
      .sql(`
        UPDATE outbox SET state = @state, tries = tries + 1, due_at = @dueAt, body = iif(@state = 'delivered', '', body)
        WHERE number = @number AND state = 'pending'`)
      .run({ state: outcome === 'retry' ? 'pending' : outcome, dueAt, number });
    library
      .sql(`
        INSERT INTO webhook_attempts (outbox_number, at, attempt, status, outcome, retry_at, message)
        SELECT number, @at, @attempt, @status, @outcome, @retryAt, @message FROM outbox WHERE number = @number`)
      .run({ ...attempt, number });
    if (status === 410) library.sql('UPDATE webhooks SET enabled = 0 WHERE id = ?').run(webhook.id);
    // Retry-After speaks for the endpoint, not for one event.
    if (outcome === 'retry' && retryAfterMs) {
      library
        .sql("UPDATE outbox SET due_at = @dueAt WHERE webhook_id = @id AND state = 'pending' AND due_at < @dueAt")
        .run({ dueAt, id: webhook.id });
    }
    library
      .sql("DELETE FROM outbox WHERE webhook_id = ? AND state = 'delivered' AND due_at < ?")
      .run(webhook.id, now - KEPT_MS);
  });
  return attempt;
}

/** The latest tries, newest first. */
export function webhookLog(library: Library, limit: number): WebhookAttempt[] {
  return library
    .sql<WebhookAttempt>(`
      SELECT event_id AS eventId, webhook_id AS webhookId, url, name, at, attempt, status, outcome, retry_at AS retryAt, message
      FROM webhook_attempts JOIN outbox ON outbox.number = outbox_number JOIN webhooks ON webhooks.id = webhook_id
      ORDER BY webhook_attempts.number DESC LIMIT ?`)
    .all(limit);
}

function outcomeOf(status: number | null, earlierTries: number): WebhookAttempt['outcome'] {
  if (status !== null && status >= 200 && status < 300) return 'delivered';
  return status === 410 || earlierTries >= RETRIES ? 'failed' : 'retry';
}

import type { Webhook, WebhookAttempt } from '../../contract/webhook.ts';
import { claim, dueBy, record } from '../catalogue/outbox.ts';
import type { Library } from '../storage/library.ts';
import { listWebhooks } from './endpoints.ts';
import { send } from './send.ts';
import { Tokens } from './tokens.ts';

/** After this many tries in a row with no answer, an endpoint's other events wait for the next round. */
const SILENCES = 3;

export interface DeliverOptions {
  /** Also sends what is not yet due. */
  now?: boolean;
  signal?: AbortSignal;
  onAttempt?: (attempt: WebhookAttempt) => void;
}

const tokens = new Tokens();

/** One round: each due event gets one try, in order for each endpoint, and no endpoint waits for another. */
export async function deliverEvents(library: Library, options: DeliverOptions = {}): Promise<void> {
  const enabled = listWebhooks(library).filter((webhook) => webhook.enabled);
  const rounds = enabled.map((webhook) => deliverTo(library, webhook, options));
  await Promise.allSettled(rounds);
  await Promise.all(rounds);
}

async function deliverTo(
  library: Library,
  webhook: Webhook,
  { now, signal, onAttempt }: DeliverOptions,
): Promise<void> {
  const time = now ? Number.MAX_SAFE_INTEGER : Date.now();
  let silences = 0;
  for (const number of dueBy(library, webhook, time)) {
    if (signal?.aborted) return;
    const delivery = claim(library, webhook, number, time);
    if (!delivery) continue;
    const answer = await send(webhook, delivery, tokens, signal);
    if (signal?.aborted) return;
    const attempt = record(library, webhook, delivery, answer);
    onAttempt?.(attempt);
    silences = answer.status === null ? silences + 1 : 0;
    if (answer.status === 410 || silences === SILENCES) return;
  }
}

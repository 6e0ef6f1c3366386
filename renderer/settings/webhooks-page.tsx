import { CircleAlert, Webhook as WebhookIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Webhook, WebhookAttempt } from '../../electron/contract/webhook.ts';
import { request, tell } from '../bridge.ts';
import { Button } from '../components/button.tsx';
import { Loading, Placeholder } from '../components/placeholder.tsx';
import { formatDateTime, formatNumber, plain } from '../format.ts';
import { revision } from '../state/from-main.ts';
import { useLoaded, useStore } from '../state/store.ts';

const LISTED_ATTEMPTS = 200;
const OUTCOMES: Record<WebhookAttempt['outcome'], string> = {
  delivered: 'Delivered',
  retry: 'Will retry',
  failed: 'Failed',
};

export function WebhooksPage(): ReactNode {
  const { value, error } = useLoaded(useStore(revision), () =>
    Promise.all([request('webhooks'), request('webhook-log', LISTED_ATTEMPTS)]),
  );
  if (error) return <Placeholder icon={CircleAlert} title="Webhooks cannot be shown" text={error} />;
  if (!value) return <Loading />;
  const [endpoints, attempts] = value;
  if (endpoints.length === 0) {
    const text =
      'A webhook tells another system each time something is stored. An admin sets one up with “intray webhook add”.';
    return <Placeholder icon={WebhookIcon} title="No webhooks" text={text} />;
  }
  return (
    <>
      <section aria-label="Endpoints">
        {endpoints.map((endpoint) => (
          <Endpoint key={endpoint.id} endpoint={endpoint} />
        ))}
      </section>
      <section aria-label="Attempts">
        <h3>Latest attempts</h3>
        {attempts.length === 0 && <p className="faint">Nothing has been sent yet.</p>}
        <ul className="records">
          {attempts.map((attempt) => (
            <Attempt key={attempt.webhookId + attempt.eventId + attempt.at} attempt={attempt} />
          ))}
        </ul>
      </section>
    </>
  );
}

function Endpoint({ endpoint: { id, url, enabled, pending, failed } }: { endpoint: Webhook }): ReactNode {
  return (
    <div className="setting">
      <div className="setting-text">
        {url}
        <p className="faint">
          {formatNumber(pending)} waiting, {formatNumber(failed)} failed
        </p>
        {!enabled && <p className="trouble">Switched off, because it answered that it is gone.</p>}
      </div>
      {enabled && pending > 0 && <Button label="Send now" onClick={() => tell('deliver-webhooks', { now: true })} />}
      {(!enabled || failed > 0) && (
        <Button label={enabled ? 'Retry failed' : 'Switch on'} onClick={() => tell('retry-webhook', id)} />
      )}
    </div>
  );
}

function Attempt({
  attempt: { outcome, name, url, at, attempt, message, retryAt },
}: {
  attempt: WebhookAttempt;
}): ReactNode {
  return (
    <li>
      <span className="badge" data-good={outcome === 'delivered'}>
        {OUTCOMES[outcome]}
      </span>
      <div>
        <strong>{plain(name)}</strong>
        <p>{retryAt ? `${message} · next try ${formatDateTime(retryAt)}` : message}</p>
        <p className="faint">
          {formatDateTime(at)} · try {formatNumber(attempt)} · {url}
        </p>
      </div>
    </li>
  );
}

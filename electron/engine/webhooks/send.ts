import { messageOf } from '../../contract/failure.ts';
import type { Webhook } from '../../contract/webhook.ts';
import { post } from './http.ts';
import { signedHeaders } from './signing.ts';
import type { Tokens } from './tokens.ts';

const LONGEST_RETRY_AFTER_MS = 24 * 3600 * 1000;

export interface Answer {
  /** Null when none came. */
  status: number | null;
  message: string;
  retryAfterMs?: number;
}

/** Makes one try. It never rejects: whatever goes wrong is the answer. */
export async function send(
  webhook: Webhook,
  event: { eventId: string; body: string },
  tokens: Tokens,
  signal?: AbortSignal,
): Promise<Answer> {
  const { url, oauth, timeoutSeconds } = webhook;
  const limits = { timeoutSeconds, signal };
  const request = async (token: string | null): Promise<Response> => {
    const headers = {
      ...signedHeaders(webhook, event.eventId, event.body),
      ...(token && { authorization: `Bearer ${token}` }),
    };
    const response = await post(url, headers, event.body, limits);
    // The status is the whole answer; a body may be endless, or echo the token.
    await response.body?.cancel().catch(() => {});
    return response;
  };

  try {
    let response = await request(oauth && (await tokens.get(oauth, limits)));
    if (oauth && response.status === 401) response = await request(await tokens.renew(oauth, limits));
    return {
      status: response.status,
      message: explain(response.status),
      retryAfterMs: retryAfter(response.headers.get('retry-after')),
    };
  } catch (error) {
    return { status: null, message: messageOf(error) };
  }
}

function explain(status: number): string {
  if (status === 410)
    return 'HTTP 410: the endpoint is gone, so it is disabled. "intray webhook retry" enables it again.';
  if (status >= 300 && status < 400) return `HTTP ${status}: redirects are not followed. Add the new address instead.`;
  return `HTTP ${status}`;
}

/** The header gives seconds or a date. */
function retryAfter(header: string | null): number | undefined {
  const wait = /^\d+$/.test(header ?? '') ? Number(header) * 1000 : Date.parse(header ?? '') - Date.now();
  return wait > 0 ? Math.min(wait, LONGEST_RETRY_AFTER_MS) : undefined;
}

import { IntrayError, messageOf } from '../../contract/failure.ts';
import type { OAuthClient, Webhook } from '../../contract/webhook.ts';
import { logged } from '../log.ts';
import { post, type RequestLimits } from './http.ts';
import { readSecret, signedHeaders } from './signing.ts';

interface Token {
  value: string;
  expiresAt: number;
}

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
    await response.body?.cancel().catch(logged('closing an answer failed'));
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

/** OAuth 2 access tokens. They are secrets, so they are kept in memory only. */
export class Tokens {
  readonly #cached = new Map<string, Token>();

  async get(client: OAuthClient, limits: RequestLimits): Promise<string> {
    const cached = this.#cached.get(JSON.stringify(client));
    return cached && Date.now() < cached.expiresAt ? cached.value : this.renew(client, limits);
  }

  async renew(client: OAuthClient, limits: RequestLimits): Promise<string> {
    const token = await requestToken(client, limits);
    this.#cached.set(JSON.stringify(client), token);
    return token.value;
  }
}

async function requestToken(client: OAuthClient, limits: RequestLimits): Promise<Token> {
  const { tokenUrl, clientId, secretFile, scope } = client;
  const secret = readSecret(secretFile);
  const requestedAt = Date.now();
  const ask = (headers: Record<string, string>, fields: Record<string, string>): Promise<Response> => {
    const form = new URLSearchParams({ grant_type: 'client_credentials', ...(scope && { scope }), ...fields });
    return post(tokenUrl, { 'content-type': 'application/x-www-form-urlencoded', ...headers }, `${form}`, limits);
  };

  // RFC 6749 requires servers to take Basic authentication, but some take the credentials only in the form.
  let response = await ask(
    { authorization: `Basic ${btoa([clientId, secret].map(encodeURIComponent).join(':'))}` },
    {},
  );
  if (response.status === 400 || response.status === 401) {
    await response.body?.cancel();
    response = await ask({}, { client_id: clientId, client_secret: secret });
  }

  const answer: { access_token?: unknown; expires_in?: unknown } | null = await response.json().catch(() => null);
  const value = answer?.access_token;
  if (!response.ok || typeof value !== 'string' || !/^[\x21-\x7e]+$/.test(value)) {
    const message = `${tokenUrl} gave no token (HTTP ${response.status}). Check the client's id, secret and scope.`;
    throw new IntrayError('access-denied', message);
  }
  // With no lifetime given, it serves until the endpoint answers 401.
  return { value, expiresAt: requestedAt + Number(answer?.expires_in ?? Infinity) * 1000 };
}

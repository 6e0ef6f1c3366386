import type { IncomingMessage } from 'node:http';
import { IntrayError, messageOf } from '../../contract/failure.ts';
import type { OAuthClient, Webhook } from '../../contract/webhook.ts';
import { fieldsOf, post, type RequestLimits } from './http.ts';
import { readSecret, signedHeaders } from './signing.ts';

interface Token {
  value: string;
  expiresAt: number;
}

interface TokenAnswer {
  status: number;
  fields: Record<string, unknown>;
}

const LONGEST_RETRY_AFTER_MS = 24 * 3600 * 1000;
const LONGEST_REASON = 500;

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
  const request = async (token: string | null): Promise<IncomingMessage> => {
    const headers = {
      ...signedHeaders(webhook, event.eventId, event.body),
      ...(token && { authorization: `Bearer ${token}` }),
    };
    const response = await post(url, headers, event.body, limits);
    // The status is the whole answer; a body may be endless, or echo the token.
    return response.destroy();
  };

  try {
    let response = await request(oauth && (await tokens.get(oauth, limits)));
    if (oauth && response.statusCode === 401) response = await request(await tokens.renew(oauth, limits));
    const { statusCode: status = 0, headers } = response;
    return { status, message: explain(status), retryAfterMs: retryAfter(headers['retry-after']) };
  } catch (error) {
    return { status: null, message: messageOf(error) };
  }
}

function explain(status: number): string {
  if (status === 410) return 'HTTP 410: the endpoint is gone, so it is disabled. A retry enables it again.';
  if (status >= 300 && status < 400) return `HTTP ${status}: redirects are not followed. Add the new address instead.`;
  return `HTTP ${status}`;
}

/** The header gives seconds or a date. */
function retryAfter(header: string | undefined): number | undefined {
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
  const ask = async (headers: Record<string, string>, extra: Record<string, string>): Promise<TokenAnswer> => {
    const form = new URLSearchParams({ grant_type: 'client_credentials', ...(scope && { scope }), ...extra });
    const type = { 'content-type': 'application/x-www-form-urlencoded' };
    const response = await post(tokenUrl, { ...type, ...headers }, `${form}`, limits);
    return { status: response.statusCode ?? 0, fields: await fieldsOf(response) };
  };

  // RFC 6749 requires servers to take Basic authentication, but some take the credentials only in the form.
  const login = btoa([clientId, secret].map(encodeURIComponent).join(':'));
  const first = await ask({ authorization: `Basic ${login}` }, {});
  const isRefused = first.status === 400 || first.status === 401;
  const { status, fields } = isRefused ? await ask({}, { client_id: clientId, client_secret: secret }) : first;

  const value = fields.access_token;
  if (status >= 300 || typeof value !== 'string' || !/^[\x21-\x7e]+$/.test(value)) {
    // Either way of asking may be the one that the server understood.
    const inForm = `${new URLSearchParams({ '': secret })}`.slice(1);
    const reasons = [first.fields, fields].map((answer) => reasonIn(answer, [login, inForm, secret]));
    const details = [`HTTP ${status}`, ...new Set(reasons.filter(Boolean))].join('; ');
    throw new IntrayError(
      'access-denied',
      `${tokenUrl} gave no token (${details}). Check the client's id, secret and scope.`,
    );
  }
  // With no lifetime given, it serves until the endpoint answers 401.
  return { value, expiresAt: requestedAt + Number(fields.expires_in ?? Infinity) * 1000 };
}

/** The server's own words, on one line. They are logged, so a secret that it quotes is left out. */
function reasonIn({ error, error_description }: TokenAnswer['fields'], secrets: string[]): string {
  const words = [error, error_description].filter((part) => typeof part === 'string').join(': ');
  const safe = secrets.reduce((text, secret) => text.replaceAll(secret, '[secret]'), words);
  return safe
    .replace(/[\s\p{C}]+/gu, ' ')
    .trim()
    .slice(0, LONGEST_REASON);
}

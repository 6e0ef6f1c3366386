import { IntrayError } from '../../contract/failure.ts';
import type { OAuthClient } from '../../contract/webhook.ts';
import { post, type RequestLimits } from './http.ts';
import { readSecret } from './signing.ts';

interface Token {
  value: string;
  expiresAt: number;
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

async function requestToken(
  { tokenUrl, clientId, secretFile, scope }: OAuthClient,
  limits: RequestLimits,
): Promise<Token> {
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
    throw new IntrayError(
      'access-denied',
      `${tokenUrl} gave no token (HTTP ${response.status}). Check the client's id, secret and scope.`,
    );
  }
  // With no lifetime given, it serves until the endpoint answers 401.
  return { value, expiresAt: requestedAt + Number(answer?.expires_in ?? Infinity) * 1000 };
}

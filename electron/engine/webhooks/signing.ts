import { createHmac } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { codeOf, IntrayError } from '../../contract/failure.ts';
import type { Webhook } from '../../contract/webhook.ts';
import { decodeSavedText } from '../bytes/unicode.ts';

type Signer = Pick<Webhook, 'scheme' | 'header' | 'secretFile'>;

const STANDARD_SECRET = /^(?:whsec_)?([A-Za-z0-9+/]{2,}={0,2})$/;

/** Read at each use, so that a secret is changed by changing its file. */
export function readSecret(path: string): string {
  let secret: string;
  try {
    secret = decodeSavedText(readFileSync(path)).trim();
  } catch (error) {
    // Not named: people give the secret itself in place of its file by mistake.
    const message = `A secret's file could not be read (${codeOf(error)}). Check its path and permissions.`;
    throw new IntrayError('bad-key', message);
  }
  if (!/^.+$/.test(secret)) throw new IntrayError('bad-key', `${path} must hold one secret, on one line.`);
  return secret;
}

export function signingKey({ scheme, secretFile }: Signer): Buffer {
  const secret = readSecret(secretFile);
  if (scheme !== 'standard') return Buffer.from(secret);
  const [, base64] = STANDARD_SECRET.exec(secret) ?? [];
  if (base64) return Buffer.from(base64, 'base64');
  const message = `${secretFile} holds no Standard Webhooks secret, which is whsec_ followed by base64. Correct it, or add the webhook with another scheme.`;
  throw new IntrayError('bad-key', message);
}

/** Every scheme also gets `webhook-id`, by which a receiver knows an event that comes twice. */
export function signedHeaders(signer: Signer, eventId: string, body: string): Record<string, string> {
  const time = Math.floor(Date.now() / 1000);
  const sign = (text: string, encoding: 'hex' | 'base64'): string =>
    createHmac('sha256', signingKey(signer)).update(text).digest(encoding);
  const common = { 'content-type': 'application/json', 'webhook-id': eventId };
  switch (signer.scheme) {
    case 'standard':
      return {
        ...common,
        'webhook-timestamp': `${time}`,
        'webhook-signature': `v1,${sign(`${eventId}.${time}.${body}`, 'base64')}`,
      };
    case 'body':
      return { ...common, [signer.header ?? 'webhook-signature']: sign(body, 'hex') };
    case 'timestamped':
      return { ...common, 'webhook-signature': `tsp=${time},sig=${sign(`${time}.${body}`, 'hex')}` };
  }
}

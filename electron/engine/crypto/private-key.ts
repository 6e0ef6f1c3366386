import { createPrivateKey, type KeyObject } from 'node:crypto';
import { IntrayError } from '../../contract/failure.ts';
import { decodeSavedText } from './saved-text.ts';

const PEM = /-----BEGIN ([A-Z\d ]*PRIVATE KEY)-----(.*?)-----END/s;

/** Undefined when `saved` makes no claim to be a private key. */
export function readPrivateKey(saved: Buffer, label: string): KeyObject | undefined {
  const refusal = (reason: string): IntrayError => new IntrayError('bad-key', `${label} ${reason}`);
  const text = decodeSavedText(saved);
  if (/BEGIN ENCRYPTED|Proc-Type: *4,ENCRYPTED/.test(text)) {
    throw refusal('is protected by a passphrase. Make a copy without one: openssl pkey -in KEY -out COPY');
  }

  // Taking the PEM apart also admits one that lost its line ends to a text field or an environment variable.
  const body = PEM.exec(text)?.[2]?.replace(/\\[rn]/g, '');
  const key = fromDer(Buffer.from(body ?? text, 'base64')) ?? fromDer(saved) ?? fromJwk(text);
  if (key?.asymmetricKeyType === 'rsa') return key;
  if (key) throw refusal(`holds a key of type ${key.asymmetricKeyType}. Give the RSA private key.`);
  if (/-----BEGIN [A-Z ]*(PUBLIC KEY|CERTIFICATE)/.test(text) && body === undefined) {
    throw refusal('holds a public key or a certificate. Give the private key that belongs to it.');
  }
  if (text.includes('-----BEGIN ')) throw refusal('is not a whole RSA private key in PKCS#1 or PKCS#8 form.');
  return undefined;
}

function fromDer(key: Buffer): KeyObject | undefined {
  return (
    attempt(() => createPrivateKey({ key, format: 'der', type: 'pkcs8' })) ??
    attempt(() => createPrivateKey({ key, format: 'der', type: 'pkcs1' }))
  );
}

function fromJwk(text: string): KeyObject | undefined {
  return attempt(() => createPrivateKey({ key: JSON.parse(text), format: 'jwk' }));
}

/** The error is dropped rather than kept as a cause, since a parser's message can quote its input. */
function attempt(parse: () => KeyObject): KeyObject | undefined {
  try {
    return parse();
  } catch {
    return undefined;
  }
}

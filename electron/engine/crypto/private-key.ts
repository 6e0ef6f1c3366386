import { createPrivateKey, type KeyObject } from 'node:crypto';
import { IntrayError } from '../../contract/failure.ts';
import { advice } from '../advice.ts';
import { bufferContent } from '../bytes/content.ts';
import { decodeSavedText } from '../bytes/unicode.ts';

const PEM = /-----BEGIN [A-Z\d ]*PRIVATE KEY-----(.*?)-----END[A-Z\d ]*-----/gs;
const PROTECTED_PEM = /BEGIN ENCRYPTED|Proc-Type: *4,ENCRYPTED/;
// These are matched against a file's first bytes in hex. Each is a sequence of any length, and how its content starts.
const KEY_STORE = /^30(?:80|81..|82....|83......)020103.{4,10}06092a864886f70d0107/;
const PROTECTED_DER = /^3082....30.{2,4}06(?:092a864886f70d0105|0a2a864886f70d010c01)/;

export interface KeyFile {
  saved: Buffer;
  /** Names it in errors. */
  label: string;
  /** The ways to read the password that was given for it, if one was. */
  passwords: string[];
}

/** A .p12 or .pfx file. */
export function isKeyStore(saved: Buffer): boolean {
  return KEY_STORE.test(saved.toString('hex', 0, 32));
}

/** It may hold a person's earlier keys too, which older mail needs. */
export async function readKeyStore(file: KeyFile): Promise<KeyObject[]> {
  const { runDecryption } = await import('./documents/decrypt-thread.ts');
  const passwords = file.passwords.length > 0 ? file.passwords : [''];
  const reply = await runDecryption(bufferContent(file.saved), { kind: 'key-store', passwords, keys: [] });
  if (reply.outcome !== 'keys') throw stillProtected(file);
  if (reply.keys.length > 0) return reply.keys;
  throw refusal(file, 'holds no RSA private key. Export the certificate again, together with its private key.');
}

/** Undefined when it does not look like a private key at all. */
export function readPrivateKeys(file: KeyFile): KeyObject[] | undefined {
  const { saved, passwords } = file;
  const text = decodeSavedText(saved);
  const keys = fromKeyFile(saved, text, passwords);
  const rsaKeys = keys.filter(({ asymmetricKeyType }) => asymmetricKeyType === 'rsa');
  if (rsaKeys.length > 0) return rsaKeys;
  if (keys[0]) throw refusal(file, `holds a key of type ${keys[0].asymmetricKeyType}. Give the RSA private key.`);
  if (PROTECTED_PEM.test(text) || PROTECTED_DER.test(saved.toString('hex', 0, 32))) throw stillProtected(file);
  if (/-----BEGIN [A-Z ]*(PUBLIC KEY|CERTIFICATE)/.test(text) && !text.includes('PRIVATE KEY')) {
    throw refusal(file, 'holds a public key or a certificate. Give the private key that belongs to it.');
  }
  if (text.includes('-----BEGIN ')) throw refusal(file, 'is not a whole RSA private key in PKCS#1 or PKCS#8 form.');
  return undefined;
}

function refusal({ label }: KeyFile, reason: string): IntrayError {
  return new IntrayError('bad-key', `${label} ${reason}`);
}

function stillProtected(file: KeyFile): IntrayError {
  if (file.passwords.length > 0)
    return refusal(file, 'does not open with this password. Use the one that it was saved with.');
  const next = advice({
    window: 'Choose it as a certificate, and enter that too.',
    commandLine: 'Give that too (--password-file).',
  });
  return refusal(file, `is protected by a passphrase. ${next}`);
}

function fromKeyFile(saved: Buffer, text: string, passwords: string[]): KeyObject[] {
  const unlocked = (key: string | Buffer, format: 'pem' | 'der'): KeyObject | undefined =>
    passwords
      .map((passphrase) => attempt(() => createPrivateKey({ key, format, type: 'pkcs8', passphrase })))
      .find(Boolean);
  // Taking the PEM apart also admits one that lost its line ends to a text field or an environment variable.
  const inPem = [...text.matchAll(PEM)].flatMap(([block, body = '']) => {
    if (PROTECTED_PEM.test(block)) return unlocked(block, 'pem') ?? [];
    return fromDer(Buffer.from(body.replace(/\\[rn]/g, ''), 'base64')) ?? [];
  });
  if (inPem.length > 0) return inPem;
  const key = fromDer(Buffer.from(text, 'base64')) ?? fromDer(saved) ?? unlocked(saved, 'der') ?? fromJwk(text);
  return key ? [key] : [];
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

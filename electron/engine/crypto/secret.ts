import type { KeyObject } from 'node:crypto';
import { createPrivateKey } from 'node:crypto';
import { IntrayError, messageOf } from '../../contract/failure.ts';
import type { Derivation, GivenSecret, SecretFile } from '../../contract/secret.ts';
import { advice } from '../advice.ts';
import { decodeSavedText } from '../bytes/unicode.ts';
import { distinct, readAesKeys, readIv } from './aes-key.ts';

const PEM = /-----BEGIN ([A-Z\d ]*PRIVATE KEY)-----(.*?)-----END/s;

export interface KeySecret {
  kind: 'key';
  /** The ways to read what was given, the likeliest first. */
  keys: Buffer[];
  iv?: Buffer;
}

export interface PasswordSecret extends Derivation {
  kind: 'password';
  /** As given, then as it may have been meant. For formats that take text and can prove a password right. */
  texts: string[];
  /** The password, and what OpenSSL takes from the same file where that differs. */
  spellings: Buffer[];
  /** What another program or system may have made of it. */
  rareSpellings: Buffer[];
}

export type Secret = KeySecret | PasswordSecret | { kind: 'private-key'; key: KeyObject };

export function parseSecret(input: GivenSecret): Secret {
  switch (input.kind) {
    case 'file':
      return parseSecretFile(input);
    case 'password':
      return passwordSecret(input.password, input);
    case 'key':
      return parseKeyFile(Buffer.from(input.key), 'The pasted text', input.iv);
    case 'key-file':
      return parseKeyFile(Buffer.from(input.base64, 'base64'), 'The key file', input.iv);
  }
}

function parseSecretFile(file: SecretFile): Secret {
  const { label } = file;
  const saved = Buffer.from(file.bytes);
  if (file.holds === 'password') return parsePasswordFile(saved, label, file);
  if (file.holds === 'key') {
    try {
      if (file.iv !== undefined) readIv(file.iv);
    } catch (error) {
      const field = advice({ window: 'The IV', commandLine: '--iv' });
      throw new IntrayError('usage', `${field} is not valid. ${messageOf(error)}`);
    }
    return parseKeyFile(saved, label, file.iv);
  }
  const key = readPrivateKey(saved, label);
  if (key) return { kind: 'private-key', key };
  const next = advice({ window: 'Choose another file.', commandLine: 'For an AES key, give --key-file.' });
  throw new IntrayError('bad-key', `${label} holds no RSA private key in PEM, DER or JWK form. ${next}`);
}

/** An AES key or an RSA private key. `label` names it in errors. */
export function parseKeyFile(saved: Buffer, label: string, iv?: string): Secret {
  const privateKey = readPrivateKey(saved, label);
  if (privateKey) return { kind: 'private-key', key: privateKey };
  return { kind: 'key', keys: readAesKeys(saved, label), iv: iv?.trim() ? readIv(iv) : undefined };
}

/** The password is the file's first line. */
export function parsePasswordFile(saved: Buffer, label: string, derivation: Derivation): Secret {
  if (saved.length === 0) throw new IntrayError('bad-key', `${label} is empty. Put the password on its first line.`);
  const [line = ''] = decodeSavedText(saved).split(/[\r\n]/);
  const secret = passwordSecret(line, derivation);
  // `openssl -pass file:` keeps a byte-order mark and, except on Windows, a carriage return.
  const [asOpenSsl = ''] = saved.toString('latin1').split(/[\n\0]/);
  const lines = [asOpenSsl.replace(/\r$/, ''), asOpenSsl].map((raw) => Buffer.from(raw, 'latin1'));
  const windows1252 = Buffer.from(new TextDecoder('latin1').decode(lines[0]));
  return {
    ...secret,
    spellings: distinct([...secret.spellings, ...lines]),
    texts: line.includes('\ufffd') ? [windows1252.toString()] : secret.texts,
    rareSpellings: distinct([saved, windows1252, ...secret.rareSpellings]),
  };
}

function passwordSecret(password: string, { kdf, iterations, bits }: Derivation): PasswordSecret {
  if (iterations !== undefined && kdf !== undefined && kdf !== 'pbkdf2') {
    throw new IntrayError('usage', `Iterations belong to pbkdf2, not to ${kdf}. Leave one of the two out.`);
  }
  const texts = [...new Set([password, password.trim(), password.normalize('NFC'), password.normalize('NFD')])];
  const variants = [...texts, `${password}\n`];
  return {
    kind: 'password',
    texts,
    spellings: [Buffer.from(password)],
    rareSpellings: distinct([...variants.map((variant) => Buffer.from(variant)), Buffer.from(password, 'latin1')]),
    kdf: iterations === undefined ? kdf : 'pbkdf2',
    iterations,
    bits,
  };
}

/** Undefined when `saved` does not look like a private key at all. */
function readPrivateKey(saved: Buffer, label: string): KeyObject | undefined {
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

import type { KeyObject } from 'node:crypto';
import { IntrayError } from '../../contract/failure.ts';
import type { Derivation, SecretInput } from '../../contract/secret.ts';
import { readAesKeys, readIv } from './aes-key.ts';
import { readPrivateKey } from './private-key.ts';
import { decodeSavedText, distinct } from './saved-text.ts';

export interface KeySecret {
  kind: 'key';
  /** The ways to read what was given, the likeliest first. */
  keys: Buffer[];
  iv?: Buffer;
}

export interface PasswordSecret extends Derivation {
  kind: 'password';
  /** The password, and what OpenSSL takes from the same file where that differs. */
  spellings: Buffer[];
  /** What another program or system may have made of it. */
  rareSpellings: Buffer[];
}

export type Secret = KeySecret | PasswordSecret | { kind: 'private-key'; key: KeyObject };

export function parseSecret(input: SecretInput): Secret {
  switch (input.kind) {
    case 'password':
      return passwordSecret(input.password, input);
    case 'key':
      return parseKeyFile(Buffer.from(input.key), 'The pasted text', input.iv);
    case 'key-file':
      return parseKeyFile(Buffer.from(input.base64, 'base64'), 'The key file', input.iv);
  }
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
    rareSpellings: distinct([saved, windows1252, ...secret.rareSpellings]),
  };
}

function passwordSecret(password: string, { kdf, iterations, bits }: Derivation): PasswordSecret {
  if (iterations !== undefined && kdf !== undefined && kdf !== 'pbkdf2') {
    throw new IntrayError('usage', `Iterations belong to pbkdf2, not to ${kdf}. Leave one of the two out.`);
  }
  const variants = [password.trim(), password.normalize('NFC'), password.normalize('NFD'), `${password}\n`];
  return {
    kind: 'password',
    spellings: [Buffer.from(password)],
    rareSpellings: distinct([...variants.map((variant) => Buffer.from(variant)), Buffer.from(password, 'latin1')]),
    kdf: iterations === undefined ? kdf : 'pbkdf2',
    iterations,
    bits,
  };
}

import type { KeyObject } from 'node:crypto';
import { IntrayError, messageOf } from '../../contract/failure.ts';
import type { Derivation, GivenSecret, SecretFile } from '../../contract/secret.ts';
import { advice } from '../advice.ts';
import { decodeSavedText } from '../bytes/unicode.ts';
import { distinct, readAesKeys, readIv } from './aes-key.ts';
import { isKeyStore, type KeyFile, readKeyStore, readPrivateKeys } from './private-key.ts';

const KEY_FILE = 'The key file';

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

export type Secret = KeySecret | PasswordSecret | { kind: 'private-key'; keys: KeyObject[] };

/** Any secret. Only a .p12 needs more than `parseSecret`, as it is decrypted on another thread. */
export async function readSecret(given: GivenSecret): Promise<Secret> {
  const file = keyFileIn(given);
  if (!file || !isKeyStore(file.saved)) return parseSecret(given);
  return { kind: 'private-key', keys: await readKeyStore(file) };
}

export function parseSecret(input: GivenSecret): Secret {
  switch (input.kind) {
    case 'file':
      return parseSecretFile(input);
    case 'password':
      return passwordSecret(input.password, input);
    case 'key':
      return parseKeyFile(Buffer.from(input.key), 'The pasted text', input);
    case 'key-file':
      return parseKeyFile(Buffer.from(input.base64, 'base64'), KEY_FILE, input);
  }
}

function keyFileIn(given: GivenSecret): KeyFile | undefined {
  if (given.kind === 'key-file') {
    return { saved: Buffer.from(given.base64, 'base64'), label: KEY_FILE, passwords: passwordsIn(given.password) };
  }
  if (given.kind !== 'file' || given.holds !== 'private-key') return undefined;
  return { saved: Buffer.from(given.bytes), label: given.label, passwords: passwordsIn(given.password) };
}

function passwordsIn(given: string | GivenSecret | undefined): string[] {
  if (!given) return [];
  const secret = typeof given === 'string' ? passwordSecret(given, {}) : parseSecret(given);
  return secret.kind === 'password' ? secret.texts : [];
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
    return parseKeyFile(saved, label, file);
  }
  const keys = readPrivateKeys({ saved, label, passwords: passwordsIn(file.password) });
  if (keys) return { kind: 'private-key', keys };
  const next = advice({ window: 'Choose another file.', commandLine: 'For an AES key, give --key-file.' });
  throw new IntrayError('bad-key', `${label} holds no RSA private key in .p12, PEM, DER or JWK form. ${next}`);
}

/** An AES key or an RSA private key. `label` names it in errors. */
export function parseKeyFile(
  saved: Buffer,
  label: string,
  { iv, password }: { iv?: string; password?: string } = {},
): Secret {
  const keys = readPrivateKeys({ saved, label, passwords: passwordsIn(password) });
  if (keys) return { kind: 'private-key', keys };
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

import { createReadStream, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { Command } from 'commander';
import { IntrayError } from '../contract/failure.ts';
import { type Derivation, KEY_BITS, KEY_DERIVATIONS, MAX_ITERATIONS, MAX_KEY_FILE_BYTES } from '../contract/secret.ts';
import type { Secret } from '../engine/crypto/secret.ts';
import { readError } from '../engine/system-errors.ts';
import { canPrompt, promptHidden } from './hidden-prompt.ts';

export interface KeyOptions {
  keyFile?: string;
  iv?: string;
  passwordFile?: string;
  askPassword?: boolean;
  kdf?: string;
  iter?: string;
  bits?: string;
  privateKey?: string;
}

export function addKeyOptions(command: Command): Command {
  return command
    .option('--key-file <file>', 'an AES key, as raw bytes, hex or base64')
    .option('--iv <hex>', 'the IV for --key-file, unless it is in front of the ciphertext')
    .option('--password-file <file>', 'a password, on the first line')
    .option('--ask-password', 'type the password at a hidden prompt')
    .option('--kdf <name>', `how the password became a key: ${KEY_DERIVATIONS.join(', ')} (default: try each)`)
    .option('--iter <count>', 'PBKDF2 iterations (default: 10000)')
    .option('--bits <size>', `the key size for a password: ${KEY_BITS.join(', ')} (default: try each)`)
    .option('--private-key <file>', 'an RSA private key, for a JSON envelope');
}

/** For a command that cannot do without: given no key, it asks for a password. */
export async function requireSecret(options: KeyOptions): Promise<Secret> {
  const asks = sourcesIn(options).length === 0 && canPrompt();
  const secret = await secretFromOptions(asks ? { ...options, askPassword: true } : options);
  if (!secret) throw usage('A key is needed. Give --key-file, --password-file or --private-key.');
  return secret;
}

export async function secretFromOptions(options: KeyOptions): Promise<Secret | undefined> {
  const { keyFile, iv, passwordFile, privateKey } = options;
  const [source, second] = sourcesIn(options);
  if (second) throw usage(`${source} and ${second} exclude each other. Give one of them.`);
  if (iv !== undefined && keyFile === undefined) throw usage('--iv goes with --key-file. Give both, or leave it out.');
  const derivation = derivationIn(options);
  if (!source) return undefined;

  const { parseKeyFile, parsePasswordFile, parseSecret } = await import('../engine/crypto/secret.ts');
  if (passwordFile !== undefined) {
    return parsePasswordFile(await readSecretFile(passwordFile, source), passwordFile, derivation);
  }
  const path = keyFile ?? privateKey;
  if (path === undefined) {
    if (!canPrompt()) throw usage('--ask-password needs a terminal. In a script, give --password-file.');
    return parseSecret({ kind: 'password', password: await promptHidden('Password: '), ...derivation });
  }
  if (iv !== undefined) await checkIv(iv);
  const saved = await readSecretFile(path, source);
  if (keyFile !== undefined) return parseKeyFile(saved, path, iv);
  const { readPrivateKey } = await import('../engine/crypto/private-key.ts');
  const key = readPrivateKey(saved, path);
  if (key) return { kind: 'private-key', key };
  throw new IntrayError(
    'bad-key',
    `${path} holds no RSA private key in PEM, DER or JWK form. For an AES key, give --key-file.`,
  );
}

function usage(message: string): IntrayError {
  return new IntrayError('usage', message);
}

function sourcesIn({ keyFile, passwordFile, askPassword, privateKey }: KeyOptions): string[] {
  const sources = {
    '--key-file': keyFile,
    '--password-file': passwordFile,
    '--ask-password': askPassword,
    '--private-key': privateKey,
  };
  return Object.entries(sources).flatMap(([flag, value]) => (value === undefined ? [] : [flag]));
}

function derivationIn({ kdf, iter, bits, passwordFile, askPassword }: KeyOptions): Derivation {
  if ((kdf ?? iter ?? bits) !== undefined && passwordFile === undefined && !askPassword) {
    throw usage('--kdf, --iter and --bits go with a password. Give --password-file, or leave them out.');
  }
  const derivation = { kdf: oneOf('--kdf', kdf, KEY_DERIVATIONS), bits: oneOf('--bits', bits, KEY_BITS) };
  if (iter === undefined) return derivation;
  if (!/^[1-9]\d*$/.test(iter) || Number(iter) > MAX_ITERATIONS) {
    throw usage(`--iter takes a whole number from 1 to ${MAX_ITERATIONS}.`);
  }
  if (derivation.kdf && derivation.kdf !== 'pbkdf2') throw usage('--iter goes only with --kdf pbkdf2.');
  return { ...derivation, iterations: Number(iter) };
}

function oneOf<Choice>(flag: string, given: string | undefined, choices: readonly Choice[]): Choice | undefined {
  if (given === undefined) return undefined;
  const choice = choices.find((candidate) => String(candidate) === given.toLowerCase());
  if (choice === undefined) throw usage(`${flag} takes one of ${choices.join(', ')}.`);
  return choice;
}

async function checkIv(iv: string): Promise<void> {
  const { readIv } = await import('../engine/crypto/aes-key.ts');
  try {
    readIv(iv);
  } catch (error) {
    throw usage(`--iv is not valid. ${(error as Error).message}`);
  }
}

/** A pipe will do as the file. */
async function readSecretFile(path: string, flag: string): Promise<Buffer> {
  // People put the secret itself here by mistake, so an error repeats only what looks like a file's name.
  const label = /\.\w{2,4}$/.test(path) || isInFolder(path) ? path : `The file given to ${flag}`;
  const saved = await buffer(createReadStream(path, { end: MAX_KEY_FILE_BYTES })).catch((error: unknown) => {
    const { code, message } = readError(error, label);
    throw new IntrayError(code, message.replace(` '${path}'`, ''));
  });
  if (saved.length <= MAX_KEY_FILE_BYTES) return saved;
  throw new IntrayError(
    'bad-key',
    `${path} has more than ${MAX_KEY_FILE_BYTES} bytes, so it is no key or password. Check its name.`,
  );
}

function isInFolder(path: string): boolean {
  const folder = dirname(path);
  return folder.length > 1 && existsSync(folder);
}

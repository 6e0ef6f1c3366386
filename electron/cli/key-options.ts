import { createReadStream, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { type Command, InvalidArgumentError } from 'commander';
import { codeOf, IntrayError } from '../contract/failure.ts';
import type { GivenSecret } from '../contract/secret.ts';
import { type Derivation, KEY_BITS, KEY_DERIVATIONS, MAX_ITERATIONS, MAX_KEY_FILE_BYTES } from '../contract/secret.ts';
import { readError } from '../engine/system-errors.ts';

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
    .option('--private-key <file>', 'a .p12 or PEM key, for S/MIME or a JSON envelope; a password is then its own');
}

/** For a command that cannot do without: given no key, it asks for a password. */
export async function requireSecret(options: KeyOptions): Promise<GivenSecret> {
  const asks = sourcesIn(options).length === 0 && process.stdin.isTTY;
  const secret = await secretFromOptions(asks ? { ...options, askPassword: true } : options);
  if (!secret) throw usage('A key is needed. Give --key-file, --password-file, --ask-password or --private-key.');
  return secret;
}

export async function secretFromOptions(options: KeyOptions): Promise<GivenSecret | undefined> {
  const { keyFile, iv, passwordFile, privateKey } = options;
  const [source, second, third] = sourcesIn(options);
  if (privateKey !== undefined && second && !third && keyFile === undefined) {
    const bytes = await readSecretFile(privateKey, second);
    const password = await secretFromOptions({ ...options, privateKey: undefined });
    return { kind: 'file', label: privateKey, bytes, holds: 'private-key', password };
  }
  if (second) throw usage(`${source} and ${second} exclude each other. Give one of them.`);
  if (iv !== undefined && keyFile === undefined) throw usage('--iv goes with --key-file. Give both, or leave it out.');
  const derivation = derivationIn(options);
  if (!source) return undefined;

  const label = passwordFile ?? keyFile ?? privateKey;
  if (label === undefined) {
    const { promptForPassword } = await import('./password-prompt.ts');
    return { kind: 'password', password: await promptForPassword(), ...derivation };
  }
  const file = { kind: 'file', label, bytes: await readSecretFile(label, source) } as const;
  if (passwordFile !== undefined) return { ...file, holds: 'password', ...derivation };
  return keyFile === undefined ? { ...file, holds: 'private-key' } : { ...file, holds: 'key', iv };
}

/** For commander, as the parser of `--sha256`. */
export function parseSha256(value: string): string {
  if (!/^[0-9a-f]{64}$/i.test(value)) throw new InvalidArgumentError('A SHA-256 is 64 hexadecimal digits.');
  return value.toLowerCase();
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

/** A pipe will do as the file. */
async function readSecretFile(path: string, flag: string): Promise<Buffer> {
  // People put the secret itself here by mistake, so an error repeats only what looks like a file's name.
  const label = /\.\w{2,4}$/.test(path) || isInFolder(path) ? path : `The file given to ${flag}`;
  const saved = await buffer(createReadStream(path, { end: MAX_KEY_FILE_BYTES })).catch((error: unknown) => {
    // The system's own message would repeat the path.
    throw readError(Object.assign(new Error(codeOf(error)), { code: codeOf(error) }), label);
  });
  if (saved.length <= MAX_KEY_FILE_BYTES) return saved;
  const message = `${path} has more than ${MAX_KEY_FILE_BYTES} bytes, so it is no key or password. Check its name.`;
  throw new IntrayError('bad-key', message);
}

function isInFolder(path: string): boolean {
  const folder = dirname(path);
  return folder.length > 1 && existsSync(folder);
}

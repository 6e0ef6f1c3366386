import { IntrayError } from '../../contract/failure.ts';
import { bufferContent, type Content } from '../bytes/content.ts';
import { decodedIfBase64 } from './base64-content.ts';
import { isEnvelope, isSalted } from './blob-signs.ts';
import { BLOCK_BYTES, cbcContent } from './cbc.ts';
import { type Ends, findByHash, HEAD_BYTES, type Trial, tryRecipes } from './choose-recipe.ts';
import { openEnvelope } from './envelope.ts';
import { keyRecipes, passwordRecipes, type Recipe, type WrappedKey, wrappedKeyRecipes } from './recipes.ts';
import type { KeySecret, PasswordSecret, Secret } from './secret.ts';

export interface EncryptedBlob {
  /** Names it in errors. */
  label: string;
  content: Content;
  /** With this, the secret is the master key. */
  wrappedKey?: WrappedKey;
}

export interface OpenOptions {
  /** Only settles between recipes that all fit. Enforcing it is the caller's job, in the pass that writes. */
  sha256?: string;
  signal?: AbortSignal;
}

export interface Plaintext extends Content {
  /** A MAC or recognised content supports it. */
  verified: boolean;
  /** Present unless `verified`: sentences that say what may be wrong. */
  doubt?: string;
}

/** Works out how the blob was made from its two ends, so a wrong key fails before anything is streamed. */
export async function openBlob(blob: EncryptedBlob, secret: Secret, options: OpenOptions = {}): Promise<Plaintext> {
  const { label, content } = blob;
  if (content.size === 0) throw new IntrayError('damaged', `${label} is empty. Get a new copy of it.`);
  if (secret.kind === 'private-key') {
    return { ...bufferContent(await openEnvelope(label, content, secret.key)), verified: true };
  }

  const ends = await readEnds(blob);
  const trials = await tryRecipes(ends, recipesFor(blob, secret, ends.head), options.signal);
  const trial = await settle(label, ends.source, trials, options);
  if (trial?.size === undefined) throw refusal(blob, secret, ends, trial !== undefined);
  const doubt = doubtAbout(trial);
  return { ...cbcContent(ends.source, trial.recipe, trial.size), verified: doubt === undefined, doubt };
}

async function readEnds({ label, content }: EncryptedBlob): Promise<Ends> {
  const start = await content.read(0, HEAD_BYTES);
  if (await isEnvelope(start, content)) {
    throw new IntrayError('wrong-key', `${label} is an RSA envelope. Give its private key (--private-key).`);
  }
  const source = await decodedIfBase64(content, start, label);
  const head = source === content ? start : await source.read(0, HEAD_BYTES);
  if (source.size % BLOCK_BYTES !== 0) return { source, head, tail: undefined };
  const whole = head.length === source.size;
  const tail = whole
    ? head.subarray(-2 * BLOCK_BYTES)
    : await source.read(source.size - 2 * BLOCK_BYTES, 2 * BLOCK_BYTES);
  return { source, head, tail };
}

function recipesFor(
  { label, wrappedKey }: EncryptedBlob,
  secret: KeySecret | PasswordSecret,
  head: Buffer,
): Iterable<Recipe> | AsyncIterable<Recipe> {
  if (secret.kind === 'password') return passwordRecipes(secret, head);
  if (wrappedKey) {
    if (wrappedKey.iv.length === BLOCK_BYTES) return wrappedKeyRecipes(secret, wrappedKey);
    const message = `${label} has an IV of ${wrappedKey.iv.length} bytes in its metadata, not 16. Upload it again.`;
    throw new IntrayError('damaged', message);
  }
  if (isSalted(head) && !secret.iv) {
    const message = `${label} was encrypted with a password, not a key. Give the password (--password-file).`;
    throw new IntrayError('wrong-key', message);
  }
  return keyRecipes(secret, head);
}

async function settle(
  label: string,
  source: Content,
  trials: Trial[],
  { sha256, signal }: OpenOptions,
): Promise<Trial | undefined> {
  if (sha256 && trials.length > 1) {
    // If none matches, the caller's own check says so.
    return (await findByHash(source, trials, sha256, signal)) ?? trials[0];
  }
  const [best] = trials;
  const rivals = new Set(trials.filter(({ score }) => score === best?.score).map(({ recipe }) => recipe.flags));
  if (rivals.size < 2) return best;
  throw new IntrayError(
    'ambiguous-key',
    `${label} fits this password in more than one way, and its content does not tell them apart. ` +
      `Ask the sender which is right, and give ${[...rivals].join(' or ')}, or the plaintext's hash with --sha256.`,
  );
}

function refusal(
  { label, wrappedKey }: EncryptedBlob,
  secret: KeySecret | PasswordSecret,
  { source, head, tail }: Ends,
  startOpens: boolean,
): IntrayError {
  if (startOpens) {
    return new IntrayError(
      'damaged',
      `${label} is cut short or damaged: the ${secret.kind} opens its start, but not its end. Get a new copy of it.`,
    );
  }
  if (!tail) {
    return new IntrayError(
      'damaged',
      `${label} is cut short, or is not AES-CBC: its ${source.size} bytes are not a whole number of 16-byte blocks. Get a new copy of it.`,
    );
  }
  if (isSalted(head) && source.size === BLOCK_BYTES) {
    return new IntrayError('damaged', `${label} is cut short: it ends after its header. Get a new copy of it.`);
  }
  const advice = wrappedKey ? 'Give the master key that it was uploaded with.' : adviceFor(secret, head, source.size);
  return new IntrayError('wrong-key', `${label} does not open with this ${secret.kind}. ${advice}`);
}

function adviceFor(secret: KeySecret | PasswordSecret, head: Buffer, size: number): string {
  const orCut = 'If that is right, the file is cut short.';
  if (secret.kind === 'key') {
    if (size > BLOCK_BYTES) return `Check the key. ${orCut}`;
    return secret.iv
      ? `Check the key and the IV. ${orCut}`
      : `It is too short to have its IV in front: give the IV (--iv). ${orCut}`;
  }
  if (!isSalted(head)) return 'It has no "Salted__" header, so it probably needs a key (--key-file).';
  if (secret.kdf || secret.bits) return `Check the password, and --kdf, --iter and --bits. ${orCut}`;
  return `Check the password, and give --iter if the sender chose a number of iterations. ${orCut}`;
}

function doubtAbout({ recipe: { ivSource }, evidence }: Trial): string | undefined {
  const check = 'Open it to check, or compare its SHA-256 with the sender’s.';
  if (ivSource === 'zero') {
    return `No IV was given. One of zeros seems to fit, but its first 16 bytes are wrong if the sender used another. ${check}`;
  }
  // Text stays text when its first 16 bytes are dropped or a little changed, so it proves a key but not an IV.
  if (evidence.anchored || (evidence.recognised && ivSource === 'with-key')) return undefined;
  if (evidence.bits === 0 || ivSource === 'with-key') {
    return `It decrypted without error, but now and then a wrong key does too, and its content is of no known type. ${check}`;
  }
  if (ivSource === 'in-front') {
    return `The key seems right, but its first 16 bytes are missing if the sender kept the IV apart from the file. ${check}`;
  }
  return `The key seems right, but its first 16 bytes are wrong if the IV is. ${check}`;
}

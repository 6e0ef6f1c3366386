import { IntrayError } from '../../contract/failure.ts';
import { bufferContent, type Content } from '../bytes/content.ts';
import { openAesCrypt } from './aes-crypt.ts';
import { isAesCrypt, isEnvelope, isSalted, promisedType } from './blob-signs.ts';
import { BLOCK_BYTES, cbcContent } from './cbc.ts';
import { type Ends, findByHash, HEAD_BYTES, type Trial, tryRecipes } from './choose-recipe.ts';
import { decodedIfText } from './encoded-content.ts';
import { openEnvelope } from './envelope.ts';
import { otherCipherOf } from './other-ciphers.ts';
import { findPlainEnd, type PlainEnd } from './plain-end.ts';
import { keyRecipes, passwordRecipes, type Recipe, type WrappedKey, wrappedKeyRecipes } from './recipes.ts';
import * as refusals from './refusals.ts';
import type { KeySecret, PasswordSecret, Secret } from './secret.ts';

const CHECK = 'Open it to check, or compare its SHA-256 with the sender’s.';
const ZEROS_KEPT = `The key is right, but the end has no usual padding. Zeros there are kept, and may be padding; or the end is missing. ${CHECK}`;

export interface EncryptedBlob {
  /** Names it in errors. */
  label: string;
  /** Its file name, which may tell what is inside. */
  name?: string;
  content: Content;
  /** With this, the secret is the master key. */
  wrappedKey?: WrappedKey;
}

export interface OpenOptions {
  /** Settles between recipes that all fit, and outranks the name. Enforcing it is the caller's job, in the pass that writes. */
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
  const start = await content.read(0, HEAD_BYTES);
  const other = otherCipherOf(start);
  if (other) {
    const message = `${label} is encrypted with ${other.name}, which Intray does not open. Decrypt it with ${other.program}.`;
    throw new IntrayError('refused', message);
  }
  if (secret.kind === 'private-key') {
    return { ...bufferContent(await openEnvelope(label, content, secret.keys)), verified: true };
  }
  if (await isEnvelope(start, content)) throw refusals.needsPrivateKey(label);

  const source = await decodedIfText(content, start, label);
  const ends = await endsOf(source, source === content ? start : await source.read(0, HEAD_BYTES));
  if (!isAesCrypt(ends.head)) return openCbc(blob, secret, ends, options);
  if (secret.kind === 'key') throw refusals.needsPassword(label);
  return { ...(await openAesCrypt(label, ends.source, secret)), verified: true };
}

async function endsOf(source: Content, head: Buffer): Promise<Ends> {
  const tailBytes = 2 * BLOCK_BYTES;
  const tail =
    head.length === source.size ? head.subarray(-tailBytes) : await source.read(source.size - tailBytes, tailBytes);
  return { source, head, tail };
}

async function openCbc(
  blob: EncryptedBlob,
  secret: KeySecret | PasswordSecret,
  ends: Ends,
  options: OpenOptions,
): Promise<Plaintext> {
  const { label, name = '' } = blob;
  const trials = await tryRecipes(ends, recipesFor(blob, secret, ends), options.signal);
  const promised = options.sha256 ? undefined : promisedType(name);
  const believable = trials.filter(
    ({ evidence, size }) => !promised || !size || evidence.recognised || (promised.isText && evidence.mayBeText),
  );
  const trial = await settle(label, ends.source, believable, options);
  if (!trial) {
    throw promised && trials.length > 0
      ? refusals.notAsNamed(label, secret, promised.extension, ends)
      : refusals.nothingFits(label, secret, ends, blob.wrappedKey !== undefined);
  }

  const end = await endOf(ends.source, trial);
  if (end.kind === 'missing') throw refusals.endMissing(label, secret);
  if (end.kind === 'followed') throw refusals.endUnknown(label, secret);
  const doubt = end.kind === 'unproven' ? ZEROS_KEPT : doubtAbout(trial);
  return { ...cbcContent(ends.source, trial.recipe, end.size), verified: doubt === undefined, doubt };
}

async function endOf(source: Content, { recipe, size }: Trial): Promise<PlainEnd> {
  if (size !== undefined) return { kind: 'found', size };
  const length = source.size - recipe.offset;
  const remainder = length % BLOCK_BYTES;
  const end = await findPlainEnd(cbcContent(source, recipe, length - remainder));
  // Part of a block is left over from a cut, unless the file inside ended well before it.
  return remainder === 0 || end.kind === 'followed' ? end : { kind: 'missing' };
}

function recipesFor(
  { label, wrappedKey }: EncryptedBlob,
  secret: KeySecret | PasswordSecret,
  { head, source }: Ends,
): Iterable<Recipe> | AsyncIterable<Recipe> {
  if (secret.kind === 'password') return passwordRecipes(secret, head, source.size);
  if (wrappedKey) {
    if (wrappedKey.iv.length === BLOCK_BYTES) return wrappedKeyRecipes(secret, wrappedKey);
    const message = `${label} has an IV of ${wrappedKey.iv.length} bytes in its metadata, not 16. Upload it again.`;
    throw new IntrayError('damaged', message);
  }
  if (isSalted(head) && !secret.iv) throw refusals.needsPassword(label);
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
  const rivals = trials.flatMap(({ score, recipe }) => (score === best?.score && recipe.derivation) || []);
  if (new Set(rivals.map(({ kdf, bits }) => `${kdf} ${bits}`)).size < 2) return best;
  throw refusals.ambiguous(label, rivals);
}

function doubtAbout({ recipe: { ivSource }, evidence }: Trial): string | undefined {
  if (ivSource === 'zero') {
    return `No IV was given. One of zeros seems to fit, but its first 16 bytes are wrong if the sender used another. ${CHECK}`;
  }
  // Text stays text when its first 16 bytes are dropped or a little changed, so it proves a key but not an IV.
  if (evidence.anchored || (evidence.recognised && ivSource === 'with-key')) return undefined;
  if (evidence.bits === 0 || ivSource === 'with-key') {
    return `It decrypted without error, but now and then a wrong key does too, and its content is of no known type. ${CHECK}`;
  }
  if (ivSource === 'in-front') {
    return `The key seems right, but its first 16 bytes are missing if the sender kept the IV apart from the file. ${CHECK}`;
  }
  return `The key seems right, but its first 16 bytes are wrong if the IV is. ${CHECK}`;
}

import { createDecipheriv, createHash, pbkdf2 } from 'node:crypto';
import { promisify } from 'node:util';
import { KEY_BITS, KEY_DERIVATIONS } from '../../contract/secret.ts';
import { isAesKey } from './aes-key.ts';
import { isSalted } from './blob-signs.ts';
import { BLOCK_BYTES, type CbcRecipe } from './cbc.ts';
import type { KeySecret, PasswordSecret } from './secret.ts';

const OPENSSL_ITERATIONS = 10_000;
/** The longest key and an IV. Shorter keys take a prefix of the same bytes. */
const DERIVED_BYTES = 48;
/** Padding alone would let each further guess pass one wrong key in 256, so a rare recipe must show more. */
const RARE = 16;

/** One way in which the blob may have been made. */
export interface Recipe extends CbcRecipe {
  /** An IV that came `with-key` is right whenever the key is. */
  ivSource: 'with-key' | 'given' | 'in-front' | 'zero';
  /** A less likely recipe needs this many more bits of evidence before it is believed. */
  handicap: number;
  /** The flags that select it. */
  flags?: string;
}

/** The S3 encryption client 1 keeps both in the object's metadata. */
export interface WrappedKey {
  key: Buffer;
  iv: Buffer;
}

export function* keyRecipes({ keys, iv }: KeySecret, head: Buffer): Iterable<Recipe> {
  const firstBlock = head.subarray(0, BLOCK_BYTES);
  for (const [index, key] of keys.entries()) {
    const handicap = index === 0 ? 0 : RARE;
    if (iv) {
      const offset = isSalted(head) || firstBlock.equals(iv) ? BLOCK_BYTES : 0;
      yield { key, iv, offset, ivSource: 'given', handicap };
    } else {
      yield { key, iv: Buffer.alloc(BLOCK_BYTES), offset: 0, ivSource: 'zero', handicap };
      yield { key, iv: firstBlock, offset: BLOCK_BYTES, ivSource: 'in-front', handicap };
    }
  }
}

export function* wrappedKeyRecipes({ keys }: KeySecret, wrapped: WrappedKey): Iterable<Recipe> {
  for (const masterKey of keys) {
    const key = unwrap(masterKey, wrapped.key);
    if (key && isAesKey(key)) yield { key, iv: wrapped.iv, offset: 0, ivSource: 'with-key', handicap: 0 };
  }
}

function unwrap(masterKey: Buffer, wrapped: Buffer): Buffer | undefined {
  const decipher = createDecipheriv(`aes-${masterKey.length * 8}-ecb`, masterKey, null);
  try {
    return Buffer.concat([decipher.update(wrapped), decipher.final()]);
  } catch {
    return undefined;
  }
}

/** The likeliest first, each derived only when asked for, since PBKDF2 is slow by design. */
export async function* passwordRecipes(secret: PasswordSecret, head: Buffer): AsyncIterable<Recipe> {
  const offset = isSalted(head) ? BLOCK_BYTES : 0;
  const salt = head.subarray(offset / 2, offset);
  const saltHandicap = offset === 0 ? RARE : 0;

  for (const { password, kdf, digest, handicap } of guesses(secret)) {
    const derived =
      kdf === 'pbkdf2'
        ? await promisify(pbkdf2)(password, salt, secret.iterations ?? OPENSSL_ITERATIONS, DERIVED_BYTES, digest)
        : bytesToKey(password, salt, digest);
    for (const bits of secret.bits ? [secret.bits] : KEY_BITS) {
      const key = derived.subarray(0, bits / 8);
      const iv = derived.subarray(key.length, key.length + BLOCK_BYTES);
      const flags = `--kdf ${kdf} --bits ${bits}`;
      yield { key, iv, offset, ivSource: 'with-key', handicap: handicap + saltHandicap, flags };
    }
  }
}

interface Guess {
  password: Buffer;
  kdf: (typeof KEY_DERIVATIONS)[number];
  digest: string;
  handicap: number;
}

function guesses({ spellings, rareSpellings, kdf: chosen }: PasswordSecret): Guess[] {
  const kdfs = chosen ? [chosen] : KEY_DERIVATIONS;
  const usual = (password: Buffer, handicap: number): Guess[] =>
    kdfs.map((kdf) => ({ password, kdf, digest: kdf === 'md5' ? 'md5' : 'sha256', handicap }));
  // What `openssl enc -md` changes.
  const otherDigests = (password: Buffer): Guess[] =>
    kdfs
      .filter((kdf) => kdf === 'pbkdf2' || (kdf === 'sha256' && !chosen))
      .flatMap((kdf) => ['sha512', 'sha1'].map((digest) => ({ password, kdf, digest, handicap: RARE })));
  return [
    ...spellings.flatMap(usual),
    ...spellings.flatMap(otherDigests),
    ...rareSpellings
      .filter((rare) => !spellings.some((known) => known.equals(rare)))
      .flatMap((rare) => usual(rare, RARE)),
  ];
}

/** OpenSSL's EVP_BytesToKey with one round. */
function bytesToKey(password: Buffer, salt: Buffer, digest: string): Buffer {
  let derived = Buffer.alloc(0);
  let block = Buffer.alloc(0);
  while (derived.length < DERIVED_BYTES) {
    block = createHash(digest).update(block).update(password).update(salt).digest();
    derived = Buffer.concat([derived, block]);
  }
  return derived;
}

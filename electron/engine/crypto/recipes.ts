import { createDecipheriv, createHash, pbkdf2 } from 'node:crypto';
import { promisify } from 'node:util';
import { type Derivation, KEY_BITS, KEY_DERIVATIONS } from '../../contract/secret.ts';
import { isAesKey } from './aes-key.ts';
import { isSalted, SALT_MARK } from './blob-signs.ts';
import { BLOCK_BYTES, type CbcRecipe } from './cbc.ts';
import type { KeySecret, PasswordSecret } from './secret.ts';

const OPENSSL_ITERATIONS = 10_000;
/** The longest key and an IV. Shorter keys take a prefix of the same bytes. */
const DERIVED_BYTES = 48;
/** Padding alone would let each further guess pass one wrong key in 256, so a rare recipe must show more. */
const RARE = 16;
/** .NET's Rfc2898DeriveBytes, unless it is told otherwise. */
const DOTNET_ITERATIONS = 1000;
const DOTNET_SALT_BYTES = [16, 8, 32];

/** One way in which the blob may have been made. */
export interface Recipe extends CbcRecipe {
  /** An IV that came `with-key` is right whenever the key is. */
  ivSource: 'with-key' | 'given' | 'in-front' | 'zero';
  /** A less likely recipe needs this many more bits of evidence before it is believed. */
  handicap: number;
  /** Another recipe shares its key and so finds the same padding. Only the first block can speak for this one. */
  mustStartWell?: boolean;
  /** The choices that select it. */
  derivation?: Required<Pick<Derivation, 'kdf' | 'bits'>>;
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
      yield { key, iv: Buffer.alloc(BLOCK_BYTES), offset: 0, ivSource: 'zero', handicap, mustStartWell: true };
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
export async function* passwordRecipes(secret: PasswordSecret, head: Buffer, size: number): AsyncIterable<Recipe> {
  if (!isSalted(head)) {
    yield* saltFirstRecipes(secret, head, size);
    yield* opensslRecipes(secret, guesses(secret), { salt: Buffer.alloc(0), offset: 0, handicap: RARE });
    return;
  }
  const withSaltUpTo = (offset: number, handicap: number): Header => ({
    salt: head.subarray(SALT_MARK.length, offset),
    offset,
    handicap,
  });
  yield* opensslRecipes(secret, guesses(secret), withSaltUpTo(BLOCK_BYTES, 0));
  // `-saltlen 16`, which only PBKDF2 heeds, leaves half a block over.
  if (size % BLOCK_BYTES !== BLOCK_BYTES / 2) return;
  const withPbkdf2 = guesses(secret).filter(({ kdf }) => kdf === 'pbkdf2');
  yield* opensslRecipes(secret, withPbkdf2, withSaltUpTo(SALT_MARK.length + BLOCK_BYTES, RARE));
}

interface Header extends Pick<Recipe, 'offset' | 'handicap'> {
  salt: Buffer;
}

async function* opensslRecipes(secret: PasswordSecret, ways: Guess[], header: Header): AsyncIterable<Recipe> {
  const { salt, offset } = header;
  for (const { password, kdf, digest, handicap } of ways) {
    const derived =
      kdf === 'pbkdf2'
        ? await promisify(pbkdf2)(password, salt, secret.iterations ?? OPENSSL_ITERATIONS, DERIVED_BYTES, digest)
        : bytesToKey(password, salt, digest);
    yield* recipesFrom(derived, { ...secret, kdf }, offset, handicap + header.handicap);
  }
}

/** .NET's habit: a bare salt, then the ciphertext. The IV is derived after the key, or else follows the salt. */
async function* saltFirstRecipes(secret: PasswordSecret, head: Buffer, size: number): AsyncIterable<Recipe> {
  const { spellings, kdf = 'pbkdf2', iterations } = secret;
  if (kdf !== 'pbkdf2') return;
  // Only a size that leaves whole blocks points to a salt of another length.
  for (const offset of DOTNET_SALT_BYTES.filter(
    (bytes) => bytes === BLOCK_BYTES || (size - bytes) % BLOCK_BYTES === 0,
  )) {
    const salt = head.subarray(0, offset);
    const storedIv = { iv: head.subarray(offset, offset + BLOCK_BYTES), offset: offset + BLOCK_BYTES };
    for (const password of spellings) {
      for (const digest of iterations ? ['sha1', 'sha256'] : ['sha1']) {
        const derived = await promisify(pbkdf2)(password, salt, iterations ?? DOTNET_ITERATIONS, DERIVED_BYTES, digest);
        for (const recipe of recipesFrom(derived, { ...secret, kdf }, offset, RARE + 8)) {
          yield { ...recipe, mustStartWell: true };
          yield { ...recipe, ...storedIv, mustStartWell: true };
          yield recipe;
        }
      }
    }
  }
}

/** The key comes first in the derived bytes, and the IV right after it. */
function recipesFrom(
  derived: Buffer,
  { kdf, bits: chosen }: Derivation & Pick<Guess, 'kdf'>,
  offset: number,
  handicap: number,
): Recipe[] {
  return (chosen ? [chosen] : KEY_BITS).map((bits) => {
    const key = derived.subarray(0, bits / 8);
    const iv = derived.subarray(key.length, key.length + BLOCK_BYTES);
    return { key, iv, offset, ivSource: 'with-key', handicap, derivation: { kdf, bits } };
  });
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

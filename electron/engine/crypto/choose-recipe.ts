import { createHash } from 'node:crypto';
import type { Content } from '../bytes/content.ts';
import { BLOCK_BYTES, cbcContent, decryptBlocks, paddingLength, trailingZeros } from './cbc.ts';
import { CONCLUSIVE_BITS, type Evidence, weigh } from './evidence.ts';
import type { Recipe } from './recipes.ts';

/** Room for the headers of a message, by which it is recognised. */
export const HEAD_BYTES = 32 * 1024;

/** The two ends of a blob, which are all that a recipe is tried on. */
export interface Ends {
  source: Content;
  head: Buffer;
  /** The last 32 bytes. */
  tail: Buffer;
}

export interface Trial {
  recipe: Recipe;
  evidence: Evidence;
  /** The plaintext's size. Undefined if the padding is wrong. */
  size: number | undefined;
  /** The bits that padding and content show, less the recipe's handicap. */
  score: number;
}

/** The trials that could be right, the best first. One that leaves no doubt ends the search and stands alone. */
export async function tryRecipes(
  ends: Ends,
  recipes: Iterable<Recipe> | AsyncIterable<Recipe>,
  signal?: AbortSignal,
): Promise<Trial[]> {
  const fitting: Trial[] = [];
  for await (const recipe of recipes) {
    signal?.throwIfAborted();
    if (ends.source.size < recipe.offset + BLOCK_BYTES) continue;
    const trial = await tryRecipe(ends, recipe);
    if (recipe.mustStartWell) {
      const startsWell = trial.evidence.anchored || trial.evidence.firstBlockIsText;
      if (startsWell && (trial.size !== undefined || trial.score >= CONCLUSIVE_BITS)) return [trial];
    } else if (trial.score >= CONCLUSIVE_BITS) {
      return [trial];
    } else if (trial.size !== undefined && trial.score > 0) {
      fitting.push(trial);
    }
  }
  return fitting.sort((one, other) => other.score - one.score);
}

async function tryRecipe({ source, head, tail }: Ends, recipe: Recipe): Promise<Trial> {
  const { key, iv, offset } = recipe;
  const length = source.size - offset;
  const end =
    length % BLOCK_BYTES === 0
      ? decryptBlocks(key, iv, tail.subarray(-Math.min(length, tail.length))).subarray(-BLOCK_BYTES)
      : Buffer.alloc(0);
  const padding = paddingLength(end);
  // Zeros at the end are evidence too, but give no size. So they count only towards a conclusive score.
  const filler = padding || trailingZeros(end);
  const ciphertext = head.subarray(offset);
  const evidence = await weigh(decryptBlocks(key, iv, ciphertext).subarray(0, length - filler), ciphertext);
  const size = padding > 0 ? length - padding : undefined;
  return { recipe, evidence, size, score: 8 * filler + evidence.bits - recipe.handicap };
}

/** The first trial whose whole plaintext has this hash. */
export async function findByHash(
  source: Content,
  trials: Trial[],
  sha256: string,
  signal?: AbortSignal,
): Promise<Trial | undefined> {
  for (const trial of trials) {
    const hash = createHash('sha256');
    for await (const chunk of cbcContent(source, trial.recipe, trial.size ?? 0).chunks()) {
      signal?.throwIfAborted();
      hash.update(chunk);
    }
    if (hash.digest('hex') === sha256.toLowerCase()) return trial;
  }
  return undefined;
}

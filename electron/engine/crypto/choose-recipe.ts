import { createHash } from 'node:crypto';
import type { Content } from '../bytes/content.ts';
import { BLOCK_BYTES, cbcContent, decryptBlocks, paddingLength } from './cbc.ts';
import { CONCLUSIVE_BITS, type Evidence, weigh } from './evidence.ts';
import type { Recipe } from './recipes.ts';

/** Room for the headers of a message, by which it is recognised. */
export const HEAD_BYTES = 32 * 1024;

/** The two ends of a blob, which are all that a recipe is tried on. */
export interface Ends {
  source: Content;
  head: Buffer;
  /** The last two blocks; undefined if the blob is not a whole number of blocks. */
  tail: Buffer | undefined;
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
    if (recipe.ivSource === 'zero') {
      // Its padding is no evidence, since the recipe with the IV in front finds the same.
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
  const padding = tail
    ? paddingLength(decryptBlocks(key, iv, length > BLOCK_BYTES ? tail : tail.subarray(-BLOCK_BYTES)))
    : 0;
  const ciphertext = head.subarray(offset);
  const evidence = await weigh(decryptBlocks(key, iv, ciphertext).subarray(0, length - padding), ciphertext);
  const size = padding > 0 ? length - padding : undefined;
  return { recipe, evidence, size, score: 8 * padding + evidence.bits - recipe.handicap };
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

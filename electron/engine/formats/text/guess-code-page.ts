import iconv from 'iconv-lite';
import { CODE_PAGE_LANGUAGES, type Language } from './languages.ts';
import { shapeCost, spellingCost } from './spelling.ts';

export interface Guess {
  charset: string;
  /** How much less likely it is than the best, as a natural logarithm. */
  doubt: number;
}

const SAMPLE_BYTES = 1024;
/** Past `SAMPLE_BYTES`, a word joins the sample only for a byte that has been seen less often than this. */
const ENOUGH_OF_A_BYTE = 3;
const LONGEST_LEAD = 24;
const LONGEST_WORD = 256;
/** No second byte of a double-byte character is lower, so words can be cut out before the code page is known. */
const LEAST_WORD_BYTE = 0x40;
/** A list of names has words from the neighbouring languages too. */
const BORROWED_WORD_COST = 2.5;

/**
 * The legacy code pages, likeliest first. Only the distinct words that have bytes beyond ASCII are judged, so that a
 * few names among much ASCII count in full, and a word counts once however many rows repeat it.
 */
export function guessCodePages(bytes: Buffer): Guess[] {
  const sample = sampleOf(bytes);
  const guesses = CODE_PAGE_LANGUAGES.map(([charset, rarity, languages]) => ({
    charset,
    cost: rarity + costOf(iconv.decode(sample, charset).split('\n'), languages),
  })).sort((first, second) => first.cost - second.cost);
  return guesses.map(({ charset, cost }) => ({ charset, doubt: cost - (guesses[0]?.cost ?? 0) }));
}

/** The words that are judged, one to a line. Code pages that read these alike read the whole alike. */
export function sampleOf(bytes: Buffer): Buffer {
  const words = new Set<string>();
  const seen = new Uint32Array(256);
  const at = (position: number): number => bytes[position] ?? 0;
  let length = 0;
  for (let position = 0, done = 0; position < bytes.length; position++) {
    if (at(position) < 0x80) continue;
    let start = position;
    while (start > Math.max(done, position - LONGEST_LEAD) && at(start - 1) >= LEAST_WORD_BYTE) start--;
    let isWanted = length < SAMPLE_BYTES;
    for (; at(position) >= LEAST_WORD_BYTE; position++) {
      isWanted ||=
        at(position) >= 0x80 && position < start + LONGEST_WORD && (seen[at(position)] ?? 0) < ENOUGH_OF_A_BYTE;
    }
    done = position;
    if (!isWanted) continue;
    const word = bytes.subarray(start, Math.min(position, start + LONGEST_WORD));
    const key = word.toString('latin1');
    if (words.has(key)) continue;
    words.add(key);
    length += word.length;
    for (const byte of word) seen[byte] = (seen[byte] ?? 0) + 1;
  }
  return Buffer.from([...words].join('\n'), 'latin1');
}

/** The cost of the words in whichever of the languages suits them best. */
function costOf(words: string[], languages: Language[]): number {
  let shapes = 0;
  let totals = languages.map(() => 0);
  for (const word of words) {
    shapes += shapeCost(word);
    const costs = languages.map((language) => spellingCost(word, language));
    const borrowed = Math.min(...costs) + BORROWED_WORD_COST;
    totals = totals.map((total, index) => total + Math.min(costs[index] ?? borrowed, borrowed));
  }
  return shapes + Math.min(...totals);
}

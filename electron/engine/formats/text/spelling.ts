// A cost is roughly the natural logarithm of how rare something is in real text, so costs add up.
import iconv from 'iconv-lite';
import type { Language } from './languages.ts';

const COST = {
  asciiLetter: 3,
  accentedLetter: 2.6,
  commonestIdeograph: 5,
  everydayIdeograph: 8.8,
  nextGroup: 1.1,
  foreignLetter: 12,
  usualSign: 5,
  otherSign: 9,
  invalid: 20,
  signInWord: 6,
  changeOfScript: 5,
  oddCapital: 5,
  allCapitals: 1.5,
  noVowel: 2,
  unlikelySpelling: 4,
};

/** By the last two letters: vowels and consonants tend to take turns. */
const RHYTHM: Record<string, number> = { cv: -0.4, vc: -0.35, cc: 0.45, vv: 0.9 };

const USUAL_SIGN = /[€£¥§°©®™«»„“”‘’‚–—…•·´¿¡±×½¼²³µ№،؛؟־\u00a0\u00ad\u3000-\u3011・！-？～]/;
const JOINS_LETTERS = /[’‘´–—…·™®\u00a0\u00ad\u3000-\u3011・！-？～־]/;
const FOLLOWS_NO_LETTER = /[£¥§©¿¡„‚«×½¼³]/;
const PRECEDES_NO_LETTER = /[£¥©®™×½¼²³]/;
const VOWEL = /^[aeiouyæøœıаеиоуыэюяієъαεηιουω]/;

interface Character {
  script: 'latin' | 'alphabet' | 'caseless' | 'mark' | undefined;
  isCapital: boolean;
  sound: 'v' | 'c' | '';
  /** A letter's own cost depends on the language. */
  cost: number;
}

const characters = new Map<string, Character>();
const letterCosts = new Map<Language, Map<string, number>>();

function describe(text: string): Character {
  const known = characters.get(text);
  if (known) return known;
  const script = scriptOf(text);
  const lower = text.toLowerCase();
  const isSounded = script === 'latin' || script === 'alphabet';
  const sound = isSounded ? (VOWEL.test(lower.normalize('NFD')) ? 'v' : 'c') : '';
  const character: Character = { script, isCapital: lower !== text, sound, cost: ownCost(text, script) };
  characters.set(text, character);
  return character;
}

function scriptOf(text: string): Character['script'] {
  if (/[\u0300-\u036f]/.test(text)) return 'mark';
  if (!/[\p{L}\p{M}]/u.test(text) || USUAL_SIGN.test(text)) return undefined;
  if (/\p{sc=Latin}/u.test(text)) return 'latin';
  return /[\p{sc=Cyrillic}\p{sc=Greek}]/u.test(text) ? 'alphabet' : 'caseless';
}

function ownCost(text: string, script: Character['script']): number {
  if (text < '\x80') return script ? COST.asciiLetter : COST.usualSign;
  if (script) return 0;
  if (/[\ufffd\p{C}]/u.test(text) && text !== '\u00ad') return COST.invalid;
  return USUAL_SIGN.test(text) ? COST.usualSign : COST.otherSign;
}

/** What would be odd about a word in any language: its signs, capitals, scripts and rhythm. */
export function shapeCost(word: string): number {
  let cost = 0;
  let before: Character | undefined;
  let sign = '';
  let signFollowsLetter = false;
  let capitals = 0;
  let sounds = '';
  for (const text of word) {
    const character = describe(text);
    cost += character.cost;
    if (character.script === 'mark') continue;
    if (!character.script) {
      sign = text < '\x80' ? '' : text;
      signFollowsLetter = before !== undefined;
      if (before && FOLLOWS_NO_LETTER.test(sign) && !/^[cdk]?m³/i.test(word)) cost += COST.signInWord;
      [before, capitals] = [undefined, 0];
      continue;
    }
    if (before) cost += pairCost(before, character, capitals);
    else if (sign && (signFollowsLetter ? !JOINS_LETTERS.test(sign) : PRECEDES_NO_LETTER.test(sign))) {
      cost += COST.signInWord;
    }
    capitals = character.isCapital ? capitals + 1 : 0;
    sounds += character.sound;
    before = character;
  }
  return cost + (sounds.length > 2 && !sounds.includes('v') ? COST.noVowel : 0);
}

/** `capitals` is how many stand in a row before `next`. */
function pairCost(before: Character, next: Character, capitals: number): number {
  if (before.script !== next.script) return COST.changeOfScript;
  const rhythm = RHYTHM[before.sound + next.sound] ?? 0;
  if (next.isCapital ? capitals === 0 : capitals > 1) return rhythm + COST.oddCapital;
  return rhythm + (next.isCapital && capitals === 1 ? COST.allCapitals : 0);
}

/** What a word's letters beyond ASCII cost in one language. */
export function spellingCost(word: string, language: Language): number {
  const costs = letterCosts.get(language) ?? learnLetters(language);
  let cost = language.unlikely?.test(word.toLowerCase()) ? COST.unlikelySpelling : 0;
  for (const text of word) {
    if (text >= '\x80' && describe(text).script) cost += costs.get(text) ?? COST.foreignLetter;
  }
  return cost;
}

function learnLetters(language: Language): Map<string, number> {
  const { letters, everyday } = language;
  const costs = new Map<string, number>();
  for (const letter of everyday ? charactersIn(...everyday) : '') costs.set(letter, COST.everydayIdeograph);
  const groups = letters.split(' ');
  const shares = groups.reduce((sum, { length }, rank) => sum + length * Math.exp(-rank * COST.nextGroup), 0);
  const isLatin = /\p{sc=Latin}/u.test(letters);
  const least = everyday ? COST.commonestIdeograph : Math.log(shares) + (isLatin ? COST.accentedLetter : 0);
  for (const [rank, group] of [...groups.entries()].reverse()) {
    // Turkish has the dotted capital beside the dotless small letter.
    for (const letter of group + group.toUpperCase() + (group.includes('ı') ? 'İ' : '')) {
      costs.set(letter, least + rank * COST.nextGroup);
    }
  }
  letterCosts.set(language, costs);
  return costs;
}

function charactersIn(charset: string, first: number, last: number): string {
  const leastSecondByte = (first & 0xff) === 0xa1 ? 0xa1 : 0x40;
  const bytes: number[] = [];
  for (let code = first; code <= last; code++) {
    if ((code & 0xff) >= leastSecondByte) bytes.push(code >> 8, code & 0xff, 0x0a);
  }
  return iconv.decode(Buffer.from(bytes), charset);
}

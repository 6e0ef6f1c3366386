// Old archives do not say which code page their names are in, and names are too short for chardet. So each likely
// code page is scored by how much its reading looks like words.

import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

/** Later names would not change the verdict. */
const MOST_JUDGED = 500;
const IMPLAUSIBLE = -3;

/** Scores one character that is not ASCII, for each of its bytes. */
type Judge = (character: string, before: string, after: string, bytes: Buffer) => number;

const ASCII_LETTER = /[a-z]/i;
const breaksCase = (character: string, before: string): boolean => /\p{Lu}/u.test(character) && /\p{Ll}/u.test(before);

function latin(common: string): Judge {
  return (character, before, after) => {
    if (!common.includes(character.toLowerCase())) return /[\p{L}°§€£´–’]/u.test(character) ? 0 : IMPLAUSIBLE;
    if (breaksCase(character, before)) return -1;
    return ASCII_LETTER.test(before + after) ? 1.5 : 0.4;
  };
}

const cyrillic: Judge = (character, before, after) => {
  if (!/[а-яёіїє№]/i.test(character)) return IMPLAUSIBLE;
  if (ASCII_LETTER.test(before + after) || breaksCase(character, before)) return -1;
  return /\p{Lu}/u.test(character) && /\p{Lu}/u.test(before) ? 0.7 : 1;
};

/** Each of these code pages keeps its everyday characters together. */
function doubleByte(isEveryday: (lead: number, trail: number) => boolean, score = 1): Judge {
  return (character, before, after, [lead = 0, trail = 0]) => {
    if (character === '\ufffd') return IMPLAUSIBLE;
    return isEveryday(lead, trail) && !(ASCII_LETTER.test(before) && ASCII_LETTER.test(after)) ? score : 0;
  };
}

const within = (value: number, first: number, last: number): boolean => value >= first && value <= last;
const western = latin('àáâãäåæçèéêëìíîïñòóôõöøùúûüß');

/** A tie goes to the earlier. `start` makes a code page need more evidence. */
const CODE_PAGES: { name: string; judge: Judge; start?: number }[] = [
  { name: 'cp850', judge: western },
  { name: 'windows-1252', judge: western },
  { name: 'cp852', judge: latin('áäąăâćčďéęěíîłľńňóöőřśšşťţúüůűýźżž'), start: -1 },
  { name: 'cp857', judge: latin('çğıi̇öşü'), start: -1 },
  { name: 'cp866', judge: cyrillic },
  {
    name: 'shift_jis',
    judge: doubleByte(
      (lead, trail) =>
        within(lead * 256 + trail, 0x829f, 0x8396) || within(lead, 0x88, 0x98) || (lead === 0x81 && trail === 0x5b),
    ),
  },
  { name: 'gbk', judge: doubleByte((lead, trail) => within(lead, 0xb0, 0xd7) && trail > 0xa0) },
  // Korean lies within the everyday range of GBK, so it wins only when many characters all keep to its own.
  { name: 'euc-kr', judge: doubleByte((lead, trail) => within(lead, 0xb0, 0xc8) && trail > 0xa0, 1.1), start: -0.9 },
  { name: 'big5', judge: doubleByte((lead) => within(lead, 0xa4, 0xc6)) },
  { name: 'windows-1251', judge: cyrillic },
];

/** Decodes the names of one archive, in the code page that suits all those that it has been shown. */
export class NameDecoder {
  readonly #candidates = CODE_PAGES.map((page) => ({ ...page, score: page.start ?? 0 }));
  #judged = 0;

  learn(name: Buffer): this {
    if (this.#judged === MOST_JUDGED || isUtf8(name)) return this;
    this.#judged += 1;
    for (const candidate of this.#candidates) {
      const characters = [...iconv.decode(name, candidate.name)];
      for (const [index, character] of characters.entries()) {
        if (character < '\x80') continue;
        const bytes = iconv.encode(character, candidate.name);
        const [before = '', after = ''] = [characters[index - 1], characters[index + 1]];
        candidate.score += candidate.judge(character, before, after, bytes) * bytes.length;
      }
    }
    return this;
  }

  /** Many programs write UTF-8 without saying so. */
  decode(name: Buffer): string {
    if (isUtf8(name)) return name.toString();
    return iconv.decode(name, this.#candidates.reduce((best, next) => (next.score > best.score ? next : best)).name);
  }
}

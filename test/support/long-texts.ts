import { noise } from './blob-fixture.ts';

export const ALPHABETS = {
  German: 'abcdefghijklmnopqrstuvwxyzeeennniiirrrsssäöü',
  Russian: 'абвгдежзиклмнопрстуфхцчшщыэюя',
  Chinese: String.fromCharCode(...Array.from({ length: 2500 }, (_, index) => 0x4e00 + index)),
};

const VOCABULARY = 30_000;
const LONGEST_WORD = 9;

/** Rows of twenty made-up words, parted by semicolons. Some words are much commoner than others. */
export function longList(alphabet: string, characters: number): string {
  const bytes = noise(2 * (VOCABULARY * (LONGEST_WORD + 1) + characters));
  let offset = -2;
  const random = () => {
    offset += 2;
    return bytes.readUInt16LE(offset) / 2 ** 16;
  };
  const below = (limit: number) => Math.floor(random() * limit);
  const letter = () => alphabet[below(alphabet.length)];
  const words = Array.from({ length: VOCABULARY }, () =>
    Array.from({ length: LONGEST_WORD - below(7) }, letter).join(''),
  );
  let list = '';
  for (let count = 1; list.length < characters; count++) {
    list += words[Math.floor(random() ** 2 * VOCABULARY)] + (count % 20 === 0 ? '\n' : ';');
  }
  return list;
}

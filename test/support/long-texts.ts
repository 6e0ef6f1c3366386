import { Inventor } from './large-library.ts';

export const ALPHABETS = {
  German: 'abcdefghijklmnopqrstuvwxyzeeennniiirrrsssäöü',
  Russian: 'абвгдежзиклмнопрстуфхцчшщыэюя',
  Chinese: String.fromCharCode(...Array.from({ length: 2500 }, (_, index) => 0x4e00 + index)),
};

const VOCABULARY = 30_000;
const LONGEST_WORD = 9;

/** Rows of twenty made-up words, parted by semicolons. Some words are much commoner than others. */
export function longList(alphabet: string, characters: number): string {
  const invent = new Inventor();
  const below = (limit: number) => Math.floor(invent.random() * limit);
  const letter = () => alphabet[below(alphabet.length)];
  const words = Array.from({ length: VOCABULARY }, () =>
    Array.from({ length: LONGEST_WORD - below(7) }, letter).join(''),
  );
  let list = '';
  for (let count = 1; list.length < characters; count++) {
    list += words[Math.floor(invent.random() ** 2 * VOCABULARY)] + (count % 20 === 0 ? '\n' : ';');
  }
  return list;
}

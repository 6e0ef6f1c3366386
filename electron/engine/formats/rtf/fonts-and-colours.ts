import { CODE_PAGE_OF_CHARSET } from './characters.ts';

export interface Font {
  name: string;
  family?: 'serif' | 'sans-serif' | 'monospace';
  codePage?: number;
  /** Its bytes choose pictures rather than letters. */
  isSymbolic?: boolean;
}

const FAMILIES = new Map<string, Font['family']>([
  ['froman', 'serif'],
  ['fswiss', 'sans-serif'],
  ['fmodern', 'monospace'],
]);
const CHANNELS = ['red', 'green', 'blue'];
const SYMBOL_CHARSET = 2;
const LONGEST_FONT_NAME = 64;
const MOST_ENTRIES = 65_536;

/** The bullets, ticks, faces and arrows that Word and Outlook take from these fonts, and Symbol's Greek. */
const WINGDINGS = pairs('J☺K😐L☹(☎)✆*✉l●n■o☐q❑u◆v❖\xa7▪\xa8☐\xd8➢\xdf←\xe0→\xe7⬅\xe8➔\xf0⇨\xfb✗\xfc✓\xfd☒\xfe☑');
const SYMBOL = pairs(
  '\xb7•\xa3≤\xb3≥\xb4×\xb8÷\xb9≠\xbb≈\xa5∞\xac←\xae→\xde⇒\xd2®\xd3©\xd4™\xd6√aαbβgγdδeεlλmμpπsσwωDΔSΣWΩ',
);

/** The two tables in a document's header. */
export class FontsAndColours {
  readonly fonts = new Map<number, Font>();
  /** As in CSS. Undefined is the reader's own colour. */
  readonly colours: (string | undefined)[] = [];
  #channels: number[] | undefined;

  describeFont(number: number, word: string, parameter: number): void {
    const font = this.#font(number);
    if (word === 'cpg') font.codePage = parameter;
    else if (word === 'fcharset') {
      font.codePage = CODE_PAGE_OF_CHARSET[parameter];
      font.isSymbolic = parameter === SYMBOL_CHARSET;
    } else font.family ??= FAMILIES.get(word);
  }

  nameFont(number: number, text: string): void {
    const font = this.#font(number);
    font.name = (font.name + text.replaceAll(';', '')).slice(0, LONGEST_FONT_NAME);
  }

  describeColour(word: string, parameter: number): void {
    if (!CHANNELS.includes(word)) return;
    this.#channels ??= [0, 0, 0];
    this.#channels[CHANNELS.indexOf(word)] = parameter;
  }

  /** Each semicolon ends a colour. */
  endColours(text: string): void {
    for (const _ of text.matchAll(/;/g)) {
      if (this.colours.length >= MOST_ENTRIES) return;
      this.colours.push(this.#channels && `#${Buffer.from(this.#channels).toString('hex')}`);
      this.#channels = undefined;
    }
  }

  #font(number: number): Font {
    const font = this.fonts.get(number) ?? { name: '' };
    if (this.fonts.size < MOST_ENTRIES) this.fonts.set(number, font);
    return font;
  }
}

/** What the bytes of a symbolic font show. Those that are not known are left as they are. */
export function symbolsOf(bytes: string, { name }: Font): string {
  const symbols = /^symbol/i.test(name) ? SYMBOL : /^wingdings\s*$/i.test(name) ? WINGDINGS : undefined;
  return Array.from(bytes, (byte) => symbols?.get(byte) ?? byte).join('');
}

function pairs(text: string): Map<string, string> {
  return new Map(Array.from(text.matchAll(/(.)(.)/gu), ([, byte = '', symbol = '']) => [byte, symbol]));
}

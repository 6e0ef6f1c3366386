import { decodeAnsi } from '../mapi/code-pages.ts';

/** Control words that stand for a character. */
export const PUNCTUATION = {
  tab: '\t',
  lquote: '‘',
  rquote: '’',
  ldblquote: '“',
  rdblquote: '”',
  bullet: '•',
  endash: '–',
  emdash: '—',
  enspace: '\u2002',
  emspace: '\u2003',
  '~': '\u00a0',
};

export const CODE_PAGE_OF_CHARSET: Record<number, number> = {
  0: 1252,
  77: 10000,
  128: 932,
  129: 949,
  134: 936,
  136: 950,
  161: 1253,
  162: 1254,
  163: 1258,
  177: 1255,
  178: 1256,
  186: 1257,
  204: 1251,
  222: 874,
  238: 1250,
};

/** Turns RTF's bytes into text. They wait here, since a character of a double-byte code page may span several tokens. */
export class CharacterDecoder {
  /** How many of the coming bytes only repeat a `\u` character for older readers. */
  toSkip = 0;
  #waiting = '';
  #codePage: number | string | undefined;

  constructor(private readonly write: (text: string) => void) {}

  get waitingLength(): number {
    return this.#waiting.length;
  }

  withoutRepeat(bytes: string): string {
    if (this.toSkip <= 0) return bytes;
    const rest = bytes.slice(this.toSkip);
    this.toSkip = Math.max(0, this.toSkip - bytes.length);
    return rest;
  }

  addAscii(bytes: string): void {
    if (this.#waiting === '') this.write(bytes);
    else this.#waiting += bytes;
  }

  addBytes(bytes: string, codePage: number | string | undefined): void {
    if (codePage !== this.#codePage) this.flush();
    this.#codePage = codePage;
    this.#waiting += bytes;
  }

  flush(): void {
    if (this.#waiting === '') return;
    const bytes = Buffer.from(this.#waiting, 'latin1');
    this.#waiting = '';
    this.write(decodeAnsi(bytes, this.#codePage));
  }
}

import { LIMITS } from '../../limits.ts';
import { decodeAnsi } from './code-pages.ts';

/** What an RTF body says: the HTML it wraps (MS-OXRTFEX), or else its text. */
export interface RtfBody {
  isHtml: boolean;
  content: string;
  /** False when reading stopped at the limit for text. */
  whole: boolean;
}

const [BACKSLASH, OPEN, CLOSE, CR, LF, SPACE, MINUS] = Buffer.from('\\{}\r\n -');
const DEEPEST_GROUP = 1000;

const CHARACTERS = new Map(
  Object.entries({
    par: '\r\n',
    line: '\r\n',
    row: '\r\n',
    sect: '\r\n',
    page: '\r\n',
    tab: '\t',
    cell: '\t',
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
    _: '\u00ad',
    '\r': '\r\n',
    '\n': '\r\n',
  }),
);

const NOT_BODY = new Set(['*', 'fonttbl', 'colortbl', 'stylesheet', 'info', 'pict', 'header', 'footer', 'fldinst']);

const CODE_PAGE_OF_CHARSET: Record<number, number> = {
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

interface Group {
  /** `tag` is original HTML, which is in the document's code page whatever the font. */
  destination: 'body' | 'tag' | 'other';
  /** Inside `\htmlrtf`: there only for the sake of RTF viewers. */
  suppressed: boolean;
  font: number;
  /** How many characters after each `\u` repeat it for older readers. */
  fallbackLength: number;
}

export function readRtf(rtf: Buffer, defaultCodePage: number | undefined): RtfBody {
  return new RtfReader(rtf, defaultCodePage).read();
}

class RtfReader {
  readonly #source: string;
  readonly #fontCodePages = new Map<number, number | undefined>();
  readonly #outer: Group[] = [];
  #group: Group = { destination: 'body', suppressed: false, font: 0, fallbackLength: 1 };
  #depth = 0;
  #position = 0;
  #defaultFont = 0;
  #isHtml = false;
  #toSkip = 0;
  #content = '';
  /** Bytes wait here, one to a character, since a character of a double-byte code page may span several tokens. */
  #undecoded = '';
  #undecodedCodePage: number | undefined;

  constructor(
    private readonly rtf: Buffer,
    private codePage: number | undefined,
  ) {
    this.#source = rtf.toString('latin1');
  }

  read(): RtfBody {
    const rtf = this.rtf;
    while (this.#position < rtf.length && this.#content.length + this.#undecoded.length < LIMITS.textCharacters) {
      const byte = rtf[this.#position++];
      if (byte === BACKSLASH) this.#readControl();
      else if (byte === OPEN) this.#openGroup();
      else if (byte === CLOSE && this.#depth <= 1) break;
      else if (byte === CLOSE) this.#closeGroup();
      else if (byte !== CR && byte !== LF && byte !== 0) this.#readText();
    }
    const whole = this.#content.length + this.#undecoded.length < LIMITS.textCharacters;
    this.#decode();
    return { isHtml: this.#isHtml, content: this.#content, whole };
  }

  #openGroup(): void {
    if (this.#depth++ >= DEEPEST_GROUP) return;
    this.#outer.push(this.#group);
    this.#group = { ...this.#group };
  }

  #closeGroup(): void {
    if (--this.#depth < DEEPEST_GROUP) this.#group = this.#outer.pop() ?? this.#group;
    this.#toSkip = 0;
  }

  #readText(): void {
    const rtf = this.rtf;
    const start = this.#position - 1;
    let end = start;
    let allBits = 0;
    for (; end < rtf.length; end++) {
      const byte = rtf[end] ?? 0;
      if (byte === BACKSLASH || byte === OPEN || byte === CLOSE || byte === CR || byte === LF || byte === 0) break;
      allBits |= byte;
    }
    this.#position = end;
    this.#addBytes(this.#source.slice(start, end), allBits < 0x80);
  }

  #readControl(): void {
    const rtf = this.rtf;
    const start = this.#position;
    let end = start;
    while (isLetter(rtf[end] ?? 0)) end++;
    if (end === start) {
      this.#readSymbol();
      return;
    }
    const word = this.#source.slice(start, end);

    const sign = rtf[end] === MINUS && isDigit(rtf[end + 1] ?? 0) ? -1 : 1;
    let parameter: number | undefined;
    for (end += Number(sign < 0); isDigit(rtf[end] ?? 0); end++) {
      parameter = (parameter ?? 0) * 10 + sign * ((rtf[end] ?? 0) & 0xf);
    }
    this.#position = rtf[end] === SPACE ? end + 1 : end;
    this.#obey(word, parameter ?? 1);
  }

  #readSymbol(): void {
    const symbol = this.#source.charAt(this.#position++);
    if (symbol === "'") {
      const byte = Number.parseInt(this.#source.slice(this.#position, this.#position + 2), 16);
      this.#position += 2;
      if (byte > 0) this.#addBytes(String.fromCharCode(byte), byte < 0x80);
    } else if (symbol === '\\' || symbol === '{' || symbol === '}') this.#addBytes(symbol, true);
    else this.#obey(symbol, 1);
  }

  #obey(word: string, parameter: number): void {
    const group = this.#group;
    if (word === 'htmlrtf') group.suppressed = parameter !== 0;
    else if (word === 'f') group.font = parameter;
    else if (word === 'htmltag' && this.#isHtml && this.#outer.at(-1)?.destination === 'body') {
      group.destination = 'tag';
    } else if (word === 'u') {
      this.#toSkip = 0;
      this.#addCharacter(String.fromCharCode(parameter));
      this.#toSkip = group.fallbackLength;
    } else if (word === 'uc') group.fallbackLength = parameter;
    else if (word === 'plain') group.font = this.#defaultFont;
    else if (word === 'fcharset') this.#fontCodePages.set(group.font, CODE_PAGE_OF_CHARSET[parameter]);
    else if (word === 'ansicpg') this.codePage = parameter || this.codePage;
    else if (word === 'deff') this.#defaultFont = group.font = parameter;
    else if (word === 'fromhtml') this.#isHtml = parameter !== 0;
    else if (word === 'bin') this.#position += Math.max(0, parameter);
    else if (NOT_BODY.has(word) || (this.#isHtml && word === 'pntext')) group.destination = 'other';
    else if (this.#isShown()) this.#addCharacter(CHARACTERS.get(word));
  }

  #isShown(): boolean {
    const { destination, suppressed } = this.#group;
    return destination === 'tag' || (destination === 'body' && !suppressed);
  }

  #addBytes(run: string, isAscii: boolean): void {
    const bytes = this.#toSkip > 0 ? run.slice(this.#toSkip) : run;
    this.#toSkip = Math.max(0, this.#toSkip - run.length);
    if (!this.#isShown()) return;
    if (!isAscii) {
      const { destination, font } = this.#group;
      const codePage = (destination === 'body' && this.#fontCodePages.get(font)) || this.codePage;
      if (codePage !== this.#undecodedCodePage) this.#decode();
      this.#undecodedCodePage = codePage;
    }
    if (isAscii && this.#undecoded === '') this.#content += bytes;
    else this.#undecoded += bytes;
  }

  #addCharacter(character: string | undefined): void {
    if (character === undefined || !this.#isShown()) return;
    if (character.charCodeAt(0) < 0x80) this.#addBytes(character, true);
    else {
      this.#decode();
      this.#content += character;
    }
  }

  #decode(): void {
    if (this.#undecoded === '') return;
    this.#content += decodeAnsi(Buffer.from(this.#undecoded, 'latin1'), this.#undecodedCodePage);
    this.#undecoded = '';
  }
}

function isLetter(byte: number): boolean {
  return (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;
}

function isDigit(byte: number): boolean {
  return byte >= 0x30 && byte <= 0x39;
}

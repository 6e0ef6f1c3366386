// What this reads from a body is part of its message's fingerprint. A change here would let duplicates of stored
// messages in, so improve `read-document.ts` instead.
import { LIMITS } from '../../limits.ts';
import { CharacterDecoder, CODE_PAGE_OF_CHARSET, PUNCTUATION } from './characters.ts';
import { RtfTokens } from './tokens.ts';

/** What an RTF body says: the HTML it wraps (MS-OXRTFEX), or else the text of its main flow. */
export interface RtfBody {
  isHtml: boolean;
  content: string;
  /** False when reading stopped at the limit for text. */
  whole: boolean;
}

const LINE_ENDS = ['par', 'line', 'row', 'sect', 'page', '\r', '\n'];
const CHARACTERS = new Map([
  ...Object.entries({ ...PUNCTUATION, cell: '\t', _: '\u00ad' }),
  ...LINE_ENDS.map((word): [string, string] => [word, '\r\n']),
]);

const NOT_BODY = new Set(['*', 'fonttbl', 'colortbl', 'stylesheet', 'info', 'pict', 'header', 'footer', 'fldinst']);

const BEYOND_FLOW =
  /\\(?:_|(?:pict|shptxt|dptxbxtext|footnote|annotation|(?:head|foot)er[lrf]?|nestcell|upr)(?![a-z]))/;

interface Group {
  /** `tag` is original HTML, which is in the document's code page whatever the font. */
  destination: 'body' | 'tag' | 'other';
  /** Inside `\htmlrtf`: there only for the sake of RTF viewers. */
  suppressed: boolean;
  font: number;
  /** How many characters after each `\u` repeat it for older readers. */
  fallbackLength: number;
}

/** Outlook also stores HTML and plain text as RTF, and says so this early. */
export const RTF_HEADER_BYTES = 256;

export function originOf(rtf: Buffer): 'html' | 'text' | 'rich' {
  const header = rtf.toString('latin1', 0, 8 * RTF_HEADER_BYTES);
  return header.includes('\\fromhtml') ? 'html' : header.includes('\\fromtext') ? 'text' : 'rich';
}

/** Whether it has pictures, or words that `readRtfBody` and Outlook's own plain text may miss or run together. */
export function holdsMoreThanFlow(rtf: Buffer): boolean {
  return BEYOND_FLOW.test(rtf.toString('latin1'));
}

export function readRtfBody(rtf: Buffer, defaultCodePage: number | undefined): RtfBody {
  return new BodyReader(defaultCodePage).read(new RtfTokens(rtf));
}

class BodyReader {
  readonly #fontCodePages = new Map<number, number | undefined>();
  readonly #outer: Group[] = [];
  #group: Group = { destination: 'body', suppressed: false, font: 0, fallbackLength: 1 };
  #defaultFont = 0;
  #isHtml = false;
  #content = '';
  readonly #decoder = new CharacterDecoder((text) => {
    this.#content += text;
  });

  constructor(private codePage: number | undefined) {}

  read(tokens: RtfTokens): RtfBody {
    for (let token = tokens.next(); token !== 'end' && this.#hasRoom(); token = tokens.next()) {
      if (token === 'control') this.#obey(tokens.word, tokens.parameter);
      else if (token === 'bytes') this.#addBytes(tokens.bytes, tokens.isAscii);
      else if (token === 'open') {
        this.#outer.push(this.#group);
        this.#group = { ...this.#group };
      } else if (token === 'close') {
        this.#group = this.#outer.pop() ?? this.#group;
        this.#decoder.toSkip = 0;
      }
    }
    const whole = this.#hasRoom();
    this.#decoder.flush();
    return { isHtml: this.#isHtml, content: this.#content, whole };
  }

  #hasRoom(): boolean {
    return this.#content.length + this.#decoder.waitingLength < LIMITS.textCharacters;
  }

  #obey(word: string, parameter: number): void {
    const group = this.#group;
    if (word === 'htmlrtf') group.suppressed = parameter !== 0;
    else if (word === 'f') group.font = parameter;
    else if (word === 'htmltag' && this.#isHtml && this.#outer.at(-1)?.destination === 'body') {
      group.destination = 'tag';
    } else if (word === 'u') {
      this.#decoder.toSkip = 0;
      this.#addCharacter(String.fromCharCode(parameter));
      this.#decoder.toSkip = group.fallbackLength;
    } else if (word === 'uc') group.fallbackLength = parameter;
    else if (word === 'plain') group.font = this.#defaultFont;
    else if (word === 'fcharset') this.#fontCodePages.set(group.font, CODE_PAGE_OF_CHARSET[parameter]);
    else if (word === 'ansicpg') this.codePage = parameter || this.codePage;
    else if (word === 'deff') this.#defaultFont = group.font = parameter;
    else if (word === 'fromhtml') this.#isHtml = parameter !== 0;
    else if (NOT_BODY.has(word) || (this.#isHtml && word === 'pntext')) group.destination = 'other';
    else if (this.#isShown()) this.#addCharacter(CHARACTERS.get(word));
  }

  #isShown(): boolean {
    const { destination, suppressed } = this.#group;
    return destination === 'tag' || (destination === 'body' && !suppressed);
  }

  #addBytes(run: string, isAscii: boolean): void {
    const bytes = this.#decoder.withoutRepeat(run);
    if (!this.#isShown()) return;
    const { destination, font } = this.#group;
    if (isAscii) this.#decoder.addAscii(bytes);
    else this.#decoder.addBytes(bytes, (destination === 'body' && this.#fontCodePages.get(font)) || this.codePage);
  }

  #addCharacter(character: string | undefined): void {
    if (character === undefined || !this.#isShown()) return;
    if (character.charCodeAt(0) < 0x80) this.#addBytes(character, true);
    else {
      this.#decoder.flush();
      this.#content += character;
    }
  }
}

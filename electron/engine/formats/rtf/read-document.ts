import { unescapeHex } from '../text/charsets.ts';
import { guessCodePages } from '../text/guess-code-page.ts';
import { CharacterDecoder, PUNCTUATION } from './characters.ts';
import { ASIDES, DESTINATIONS, type Destination } from './destinations.ts';
import type { DocumentWriter, Ending } from './document-writer.ts';
import { type FontsAndColours, symbolsOf } from './fonts-and-colours.ts';
import { CHARACTER_CHANGES, PARAGRAPH_CHANGES, RowFormat } from './formatting.ts';
import { Picture } from './pictures.ts';
import { RtfTokens } from './tokens.ts';

const CHARACTERS = new Map(
  Object.entries({
    ...PUNCTUATION,
    line: '\n',
    _: '\u2011',
    '-': '\u00ad',
    qmspace: '\u2005',
    zwbo: '\u200b',
    zwnj: '\u200c',
    zwj: '\u200d',
    ltrmark: '\u200e',
    rtlmark: '\u200f',
    zwnbo: '\u2060',
    pmartabql: '\t',
    pmartabqc: '\t',
    pmartabqr: '\t',
  }),
);
const PARAGRAPH_ENDS = new Set(['par', 'sect', 'page', 'column', '\r', '\n']);
const OLD_CODE_PAGES = new Map(Object.entries({ mac: 10000, pc: 437, pca: 850 }));
const HYPERLINK = /^\s*HYPERLINK\s+(?:"([^"]*)"|([^\s\\]\S*))(?:.*?\\l\s+"([^"]*)")?/i;
const LONGEST_INSTRUCTION = 8192;
const DEFAULT_HALF_POINTS = 24;
/** Word also writes the bytes of a symbolic font as these private characters. */
const PRIVATE_SYMBOL = /[\uf020-\uf0ff]/;

interface Group extends Ending {
  destination: Destination;
  /** How many characters after each `\u` repeat it for older readers. */
  fallbackLength: number;
  field?: { instruction: string };
  picture?: Picture;
  /** What this group began, and its closing brace ends. */
  began?: 'aside' | 'picture';
}

/** Reads rich text in full, and fills `tables` from its header. Gives the formats in force at its end. */
export function readDocument(
  rtf: Buffer,
  codePage: number | undefined,
  tables: FontsAndColours,
  writer: DocumentWriter,
): Ending {
  return new DocumentReader(rtf, codePage, tables, writer).read();
}

class DocumentReader {
  readonly #outer: Group[] = [];
  #group: Group = {
    destination: 'text',
    fallbackLength: 1,
    character: { font: 0, halfPoints: DEFAULT_HALF_POINTS },
    paragraph: { depth: 0 },
  };
  readonly #decoder = new CharacterDecoder((text) => this.#write(text));
  readonly #row = new RowFormat();
  readonly #nestedRow = new RowFormat();
  #defaultFont = 0;
  /** The group's destination before `\*`, while the word that it marks is still to come. */
  #beforeMark: Destination | undefined;

  constructor(
    private readonly rtf: Buffer,
    private codePage: number | string | undefined,
    private readonly tables: FontsAndColours,
    private readonly writer: DocumentWriter,
  ) {}

  read(): Ending {
    const tokens = new RtfTokens(this.rtf.subarray(Math.max(0, this.rtf.indexOf('{'))));
    for (let token = tokens.next(); token !== 'end' && !this.writer.isFull; token = tokens.next()) {
      const picture = this.#group.destination === 'picture' ? this.#group.picture : undefined;
      if (token !== 'bytes') this.#decoder.flush();
      if (token === 'control') this.#obey(tokens.word, tokens.parameter);
      else if (token === 'open') this.#open();
      else if (token === 'close') this.#close(false);
      else if (token === 'binary') picture?.addBinary(tokens.bytes);
      else if (picture) picture.addHex(tokens.bytes + tokens.restOfText());
      else this.#addBytes(tokens.bytes, tokens.isAscii);
    }
    this.#decoder.flush();
    const ending = this.#group;
    while (this.#outer.length > 0) this.#close(true);
    return ending;
  }

  #open(): void {
    this.#outer.push(this.#group);
    this.#group = { ...this.#group, began: undefined };
  }

  #close(isCut: boolean): void {
    const group = this.#group;
    if (group.began === 'aside') this.writer.endAside(group);
    if (group.began === 'picture' && group.picture && !group.character.deleted) {
      group.picture.isCut = isCut;
      this.writer.picture(group.picture, group.character);
    }
    this.#group = this.#outer.pop() ?? group;
    this.#decoder.toSkip = 0;
    this.#beforeMark = undefined;
  }

  #obey(word: string, parameter: number): void {
    const group = this.#group;
    const around = this.#beforeMark ?? group.destination;
    this.#beforeMark = word === '*' ? around : undefined;
    const destination = word === '*' ? 'ignored' : DESTINATIONS.get(word);
    if (destination) this.#enter(around === 'text' || around === 'wrapper' ? destination : 'ignored', word);
    else if (word === 'uc') group.fallbackLength = parameter;
    else if (word === 'u') {
      this.#write(String.fromCharCode(parameter));
      this.#decoder.toSkip = group.fallbackLength;
    } else if (group.destination === 'picture') group.picture?.obey(word, parameter);
    else if (group.destination === 'colours') this.tables.describeColour(word, parameter);
    else if (group.destination === 'numbering') this.#describeNumbering(word);
    else if (group.destination === 'nested-row') this.#obeyLayout(word, parameter, this.#nestedRow);
    else if (group.destination !== 'ignored') this.#obeyInText(word, parameter);
  }

  #enter(destination: Destination, word: string): void {
    const group = this.#group;
    group.destination = group.began ? 'ignored' : destination;
    const aside = ASIDES.get(word);
    if (group.destination === 'picture') Object.assign(group, { began: 'picture', picture: new Picture() });
    else if (group.destination === 'text' && aside) {
      Object.assign(group, { began: 'aside', paragraph: { depth: 0 } });
      this.writer.beginAside(aside);
    }
  }

  #obeyInText(word: string, parameter: number): void {
    const group = this.#group;
    const { character, destination } = group;
    const change = CHARACTER_CHANGES.get(word);
    const text = CHARACTERS.get(word);
    if (change) group.character = { ...character, ...change(parameter, character) };
    else if (text) this.#write(this.#decoder.withoutRepeat(text));
    else if (destination === 'fonts') this.tables.describeFont(character.font, word, parameter);
    else if (word === 'plain') {
      group.character = { font: this.#defaultFont, halfPoints: DEFAULT_HALF_POINTS, link: character.link };
    } else if (word === 'deff') {
      this.#defaultFont = parameter;
      group.character = { ...character, font: parameter };
    } else if (word === 'ansicpg') this.codePage = parameter || this.codePage;
    else if (OLD_CODE_PAGES.has(word)) this.codePage = OLD_CODE_PAGES.get(word);
    else if (word === 'field') group.field = { instruction: '' };
    else if (word === 'fldrslt') group.character = { ...character, link: takeLink(group) ?? character.link };
    else if (destination !== 'text') return;
    else if (word === 'chftn') this.writer.noteMark?.(character);
    else if (word === 'objattph') this.writer.attachment?.();
    else this.#obeyLayout(word, parameter, this.#row);
  }

  #obeyLayout(word: string, parameter: number, row: RowFormat): void {
    const group = this.#group;
    const { paragraph, character } = group;
    const change = PARAGRAPH_CHANGES.get(word);
    const depth = word.startsWith('nest') ? Math.max(2, paragraph.depth) : 1;
    if (change) group.paragraph = { ...paragraph, ...change(parameter, paragraph) };
    else if (word === 'pard') group.paragraph = { depth: 0 };
    else if (PARAGRAPH_ENDS.has(word)) this.writer.endParagraph(group);
    else if (word === 'cell' || word === 'nestcell')
      this.writer.endCell({ character, paragraph: { ...paragraph, depth } });
    else if (word === 'row' || word === 'nestrow') this.writer.endRow(depth, row.leftEdge, row.cells);
    else {
      const borders = row.obey(word, parameter);
      if (borders) group.paragraph = { ...paragraph, borders: { ...paragraph.borders, ...borders } };
    }
  }

  #describeNumbering(word: string): void {
    const outer = this.#outer.at(-1);
    const list = word === 'pnlvlblt' ? 'bullets' : word === 'pnlvlbody' ? 'numbers' : undefined;
    if (outer && list) outer.paragraph = { ...outer.paragraph, list };
  }

  #addBytes(run: string, isAscii: boolean): void {
    const bytes = this.#decoder.withoutRepeat(run);
    const { destination, character } = this.#group;
    if (destination === 'ignored' || bytes === '') return;
    const font = this.tables.fonts.get(character.font);
    if (font?.isSymbolic && (destination === 'text' || destination === 'marker')) this.#write(symbolsOf(bytes, font));
    else if (isAscii) this.#decoder.addAscii(bytes);
    else this.#decoder.addBytes(bytes, font?.codePage ?? this.#documentCodePage());
  }

  /** Where none is given it is judged once for the whole document, since each stretch of text says too little. */
  #documentCodePage(): number | string | undefined {
    this.codePage ??= guessCodePages(unescaped(this.rtf))[0]?.charset;
    return this.codePage;
  }

  #write(given: string): void {
    const { destination, character, field } = this.#group;
    const font = given.length === 1 && PRIVATE_SYMBOL.test(given) && this.tables.fonts.get(character.font);
    const text = font ? symbolsOf(String.fromCharCode(given.charCodeAt(0) & 0xff), font) : given;
    if (destination === 'fonts') this.tables.nameFont(character.font, text);
    else if (destination === 'colours') this.tables.endColours(text);
    else if (character.deleted || text === '') return;
    else if (destination === 'text') this.writer.text(text, character);
    else if (destination === 'marker') this.writer.listMarker(text);
    else if (destination === 'instruction' && field && field.instruction.length < LONGEST_INSTRUCTION) {
      field.instruction += text;
    }
  }
}

function takeLink({ field = { instruction: '' } }: Group): string | undefined {
  const [, quoted, bare, anchor] = HYPERLINK.exec(field.instruction) ?? [];
  field.instruction = '';
  const address = quoted ?? bare;
  return address && anchor ? `${address}#${anchor}` : address;
}

function unescaped(rtf: Buffer): Buffer {
  const text = rtf
    .toString('latin1')
    .replaceAll("\\'", '=')
    .replace(/\\[a-z]+/g, ' ');
  return Buffer.from(unescapeHex(text, '='), 'latin1');
}

// Lengths are in twips, twenty to a point. Fonts and colours are places in the document's tables of them.

export interface CharacterFormat {
  font: number;
  halfPoints: number;
  bold?: boolean;
  italic?: boolean;
  underline?: boolean;
  struck?: boolean;
  position?: 'raised' | 'lowered';
  capitals?: 'all' | 'small';
  hidden?: boolean;
  deleted?: boolean;
  colour?: number;
  background?: number;
  link?: string;
}

export interface Border {
  style?: 'solid' | 'double' | 'dotted' | 'dashed';
  width?: number;
  colour?: number;
}

export type Borders = Partial<Record<'top' | 'right' | 'bottom' | 'left', Border>>;

export interface ParagraphFormat {
  /** How many tables it lies in. */
  depth: number;
  align?: 'center' | 'right' | 'justify';
  rightToLeft?: boolean;
  leftIndent?: number;
  rightIndent?: number;
  firstIndent?: number;
  spaceBefore?: number;
  spaceAfter?: number;
  /** The list that it belongs to, for writers that leave out the text of the marker. */
  list?: 'bullets' | 'numbers';
  tabStops?: number[];
  /** The stop that comes next aligns text other than by its start. */
  isAligningTab?: boolean;
  background?: number;
  borders?: Borders;
}

export interface CellFormat {
  rightEdge: number;
  joinsLeft?: boolean;
  joinsAbove?: boolean;
  align?: 'middle' | 'bottom';
  background?: number;
  borders: Borders;
}

type Changes<Format> = Map<string, (parameter: number, format: Format) => Partial<Format>>;

const UNDERLINES = 'ul uld uldash uldashd uldashdd uldb ulhwave ulldash ulth ulthd ulw ulwave'.split(' ');
const DEEPEST_TABLE = 16;
export const MOST_TAB_STOPS = 64;
const MOST_COLUMNS = 256;

/** What each control word changes. */
export const CHARACTER_CHANGES: Changes<CharacterFormat> = new Map(
  Object.entries<(parameter: number) => Partial<CharacterFormat>>({
    f: (font) => ({ font }),
    fs: (halfPoints) => ({ halfPoints }),
    b: (on) => ({ bold: on !== 0 }),
    i: (on) => ({ italic: on !== 0 }),
    ...Object.fromEntries(UNDERLINES.map((word) => [word, (on: number) => ({ underline: on !== 0 })])),
    ulnone: () => ({ underline: false }),
    strike: (on) => ({ struck: on !== 0 }),
    striked: (on) => ({ struck: on !== 0 }),
    super: (on) => ({ position: on ? 'raised' : undefined }),
    up: (on) => ({ position: on ? 'raised' : undefined }),
    sub: (on) => ({ position: on ? 'lowered' : undefined }),
    dn: (on) => ({ position: on ? 'lowered' : undefined }),
    nosupersub: () => ({ position: undefined }),
    caps: (on) => ({ capitals: on ? 'all' : undefined }),
    scaps: (on) => ({ capitals: on ? 'small' : undefined }),
    v: (on) => ({ hidden: on !== 0 }),
    deleted: (on) => ({ deleted: on !== 0 }),
    cf: (colour) => ({ colour }),
    highlight: (background) => ({ background: background || undefined }),
    chcbpat: (background) => ({ background }),
    cb: (background) => ({ background }),
  }),
);

export const PARAGRAPH_CHANGES: Changes<ParagraphFormat> = new Map(
  Object.entries<(parameter: number, format: ParagraphFormat) => Partial<ParagraphFormat>>({
    intbl: (_, { depth }) => ({ depth: Math.max(1, depth) }),
    itap: (depth) => ({ depth: Math.max(0, Math.min(depth, DEEPEST_TABLE)) }),
    ql: () => ({ align: undefined }),
    qc: () => ({ align: 'center' }),
    qr: () => ({ align: 'right' }),
    qj: () => ({ align: 'justify' }),
    rtlpar: () => ({ rightToLeft: true }),
    ltrpar: () => ({ rightToLeft: false }),
    li: (leftIndent) => ({ leftIndent }),
    ri: (rightIndent) => ({ rightIndent }),
    fi: (firstIndent) => ({ firstIndent }),
    sb: (spaceBefore) => ({ spaceBefore }),
    sa: (spaceAfter) => ({ spaceAfter }),
    cbpat: (background) => ({ background }),
    tqc: () => ({ isAligningTab: true }),
    tqr: () => ({ isAligningTab: true }),
    tx: (stop, { tabStops = [], isAligningTab }) =>
      isAligningTab || tabStops.length >= MOST_TAB_STOPS ? { isAligningTab: false } : { tabStops: [...tabStops, stop] },
  }),
);

const BORDER_SIDE = /^(|cl|tr|ch|pg)brdr([trblhv]?|btw|bar)$/;
const SIDES: Record<string, keyof Borders> = { t: 'top', r: 'right', b: 'bottom', l: 'left' };
const BORDER_STYLES = new Map<string, Border['style']>([
  ['brdrs', 'solid'],
  ['brdrth', 'solid'],
  ['brdrhair', 'solid'],
  ['brdrinset', 'solid'],
  ['brdroutset', 'solid'],
  ['brdrdb', 'double'],
  ['brdrdot', 'dotted'],
  ['brdrdash', 'dashed'],
  ['brdrnone', undefined],
]);

/** A table's row as its control words define it, and the border that they are describing. Groups scope neither. */
export class RowFormat {
  leftEdge = 0;
  cells: CellFormat[] = [];
  #cell: Omit<CellFormat, 'rightEdge'> = { borders: {} };
  #border: Border = {};

  /** Gives the borders that the word adds to the paragraph, if any. */
  obey(word: string, parameter: number): Borders | undefined {
    if (word === 'trowd') [this.leftEdge, this.cells, this.#cell] = [0, [], { borders: {} }];
    else if (word === 'trleft') this.leftEdge = parameter;
    else if (word === 'clmrg') this.#cell.joinsLeft = true;
    else if (word === 'clvmrg') this.#cell.joinsAbove = true;
    else if (word === 'clvertalc') this.#cell.align = 'middle';
    else if (word === 'clvertalb') this.#cell.align = 'bottom';
    else if (word === 'clcbpat') this.#cell.background = parameter;
    else if (word === 'cellx') this.#endCell(parameter);
    else if (word === 'box' || word.includes('brdr')) return this.#describeBorder(word, parameter);
    return undefined;
  }

  #endCell(rightEdge: number): void {
    if (this.cells.length < MOST_COLUMNS) this.cells.push({ ...this.#cell, rightEdge });
    this.#cell = { borders: {} };
  }

  #describeBorder(word: string, parameter: number): Borders | undefined {
    if (word === 'brdrw') this.#border.width = parameter;
    else if (word === 'brdrcf') this.#border.colour = parameter;
    else if (BORDER_STYLES.has(word)) this.#border.style = BORDER_STYLES.get(word);
    const [isSide, owner, letter = ''] = BORDER_SIDE.exec(word) ?? [];
    if (!isSide && word !== 'box') return undefined;

    const border: Border = {};
    this.#border = border;
    if (word === 'box') return { top: border, right: border, bottom: border, left: border };
    const side = SIDES[letter];
    if (side && owner === 'cl') this.#cell.borders[side] = border;
    return side && owner === '' ? { [side]: border } : undefined;
  }
}

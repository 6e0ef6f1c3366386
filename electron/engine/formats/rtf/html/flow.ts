import type { Ending } from '../document-writer.ts';
import type { CellFormat } from '../formatting.ts';
import { type Block, Paragraph } from './paragraph.ts';
import type { Styles } from './styles.ts';
import { type Row, tableHtml } from './table.ts';

/** Blocks one after another, with a list around those that are its items. */
class Blocks {
  #html = '';
  #list: Block['list'];

  add({ html, list }: Block): void {
    if (list !== this.#list) {
      this.#html += (this.#list ? `</${this.#list}>` : '') + (list ? `<${list} style="margin:0;padding:0">` : '');
    }
    this.#html += html;
    this.#list = list;
  }

  take(): string {
    this.add({ html: '' });
    const html = this.#html;
    this.#html = '';
    return html;
  }
}

interface OpenTable {
  rows: Row[];
  cells: string[];
  blocks: Blocks;
}

/** The paragraphs and tables of the body, or of one text box or note. */
export class Flow {
  paragraph: Paragraph;
  readonly #blocks = new Blocks();
  /** Outermost first. RTF marks no table's start or end, only how deep each paragraph lies. */
  readonly #tables: OpenTable[] = [];
  /** Text boxes that are anchored in the current paragraph. */
  #anchored = '';

  constructor(
    private readonly styles: Styles,
    private readonly count: (length: number) => void,
  ) {
    this.paragraph = new Paragraph(styles, count);
  }

  anchor(html: string): void {
    this.#anchored += html;
  }

  endParagraph(ending: Ending): void {
    const blocks = this.#goTo(ending.paragraph.depth)?.blocks ?? this.#blocks;
    blocks.add(this.paragraph.finish(ending));
    if (this.#anchored) blocks.add({ html: this.#anchored });
    this.#anchored = '';
    this.paragraph = new Paragraph(this.styles, this.count);
  }

  endCell(ending: Ending): void {
    this.endParagraph(ending);
    const table = this.#tables.at(-1);
    table?.cells.push(table.blocks.take());
  }

  endRow(depth: number, leftEdge: number, formats: CellFormat[]): void {
    const table = this.#goTo(depth);
    if (table?.cells.length) table.rows.push({ leftEdge, formats, contents: table.cells.splice(0) });
  }

  finish(ending: Ending): string {
    if (!this.paragraph.isEmpty || this.#anchored) this.endParagraph(ending);
    this.#goTo(0);
    return this.#blocks.take();
  }

  /** Opens or closes tables until `depth` are open, and gives the innermost. */
  #goTo(depth: number): OpenTable | undefined {
    while (this.#tables.length < depth) this.#tables.push({ rows: [], cells: [], blocks: new Blocks() });
    for (const { rows, cells, blocks } of this.#tables.slice(depth).reverse()) {
      this.#tables.pop();
      if (cells.length > 0) rows.push({ leftEdge: 0, formats: [], contents: cells });
      const html = (rows.length > 0 ? tableHtml(rows, this.styles) : '') + blocks.take();
      (this.#tables.at(-1)?.blocks ?? this.#blocks).add({ html });
    }
    return this.#tables.at(-1);
  }
}

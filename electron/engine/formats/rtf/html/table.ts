import type { CellFormat } from '../formatting.ts';
import { isBlank, type Styles, styleAttribute } from './styles.ts';

export interface Row {
  leftEdge: number;
  formats: CellFormat[];
  /** The HTML in each cell. */
  contents: string[];
}

interface Cell {
  format: CellFormat | undefined;
  html: string;
  left: number;
  right: number;
  rows: number;
}

/** RTF has no columns, only each cell's right edge. So a cell spans one column for each edge of the table within it. */
export function tableHtml(rows: Row[], styles: Styles): string {
  const edge = rows[0]?.leftEdge ?? 0;
  let above = new Map<number, Cell>();
  const grid = rows.map((row) => {
    const cells = cellsOf(row, edge);
    const reaching = new Map<number, Cell>();
    const own = cells.filter((cell) => {
      const upper = cell.format?.joinsAbove ? above.get(cell.left) : undefined;
      reaching.set(cell.left, upper ?? cell);
      if (upper) Object.assign(upper, { rows: upper.rows + 1, html: joined(upper.html, cell.html) });
      return !upper;
    });
    above = reaching;
    return own;
  });

  const edges = [...new Set(grid.flat().flatMap(({ left, right }) => [left, right]))].sort((a, b) => a - b);
  const columns = new Map(edges.map((place, column) => [place, column]));
  const cellHtml = ({ format, html, left, right, rows: height }: Cell): string => {
    const width = (columns.get(right) ?? 0) - (columns.get(left) ?? 0);
    const spans = (width > 1 ? ` colspan="${width}"` : '') + (height > 1 ? ` rowspan="${height}"` : '');
    return `<td${spans}${styleAttribute(styles.ofCell(format, format ? right - left : 0))}>${html}</td>`;
  };
  const body = grid.map((cells) => `<tr>${cells.map(cellHtml).join('')}</tr>`).join('');
  return `<table style="border-collapse:collapse">${body}</table>`;
}

/** Every row starts at `edge`, as HTML cannot indent one. */
function cellsOf({ formats, contents }: Row, edge: number): Cell[] {
  const cells: Cell[] = [];
  for (const [index, html] of contents.entries()) {
    const format = formats[index];
    const last = cells.at(-1);
    const left = last?.right ?? edge;
    const right = Math.max(left + 1, format?.rightEdge ?? 0);
    if (last && format?.joinsLeft) Object.assign(last, { right, html: joined(last.html, html) });
    else cells.push({ format, html, left, right, rows: 1 });
  }
  return cells;
}

/** A merged cell is normally empty, and then adds no line. */
function joined(html: string, more: string): string {
  return isBlank(more) ? html : html + more;
}

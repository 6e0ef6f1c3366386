import { type Cell, type CellRange, detailsOf, type Sheet } from './calls.ts';

export const MOST_ROWS = 100_000;
export const MOST_COLUMNS = 200;
/** In all the sheets of a file. */
export const MOST_CELLS = 1_000_000;
const MOST_MERGES = 20_000;
/** As many as Excel allows. */
const MOST_CHARACTERS = 32_767;
const NARROWEST = 4;
const WIDEST = 44;
const FULL_WIDTH = /[\u2e80-\ud7af\uff00-\uff60]/g;

export interface Allowance {
  cells: number;
}

/** Takes rows until a limit is reached, and finds widths that fit them. */
export function sheetOf(source: Iterable<Cell[]>, merges: CellRange[], allowance: Allowance): Sheet {
  const rows: Cell[][] = [];
  let isCut = false;
  for (const cells of source) {
    const length = cells.findLastIndex((cell) => cell !== '') + 1;
    const isFull = rows.length >= MOST_ROWS || allowance.cells <= 0;
    isCut ||= length > (isFull ? 0 : MOST_COLUMNS);
    if (isFull && isCut) break;
    if (isFull) continue;
    rows.push(cells.slice(0, Math.min(length, MOST_COLUMNS)).map(shortened));
    allowance.cells -= Math.min(length, MOST_COLUMNS);
  }
  rows.length = rows.findLastIndex((cells) => cells.length > 0) + 1;

  const columns = rows.reduce((most, cells) => Math.max(most, cells.length), 0);
  const shownMerges = merges
    .slice(0, MOST_MERGES)
    .map((merge) => ({
      ...merge,
      bottom: Math.min(merge.bottom, rows.length - 1),
      right: Math.min(merge.right, columns - 1),
    }))
    .filter(({ top, left, bottom, right }) => top >= 0 && left >= 0 && top <= bottom && left <= right);
  return { name: '', isHidden: false, rows, widths: widthsOf(rows, columns, shownMerges), merges: shownMerges, isCut };
}

function shortened(cell: Cell): Cell {
  if (typeof cell === 'string') return cell.slice(0, MOST_CHARACTERS);
  return { ...cell, text: cell.text.slice(0, MOST_CHARACTERS), note: cell.note?.slice(0, MOST_CHARACTERS) };
}

function widthsOf(rows: Cell[][], columns: number, merges: CellRange[]): number[] {
  const widths = new Array<number>(columns).fill(NARROWEST);
  const spanning = new Set(merges.filter(({ left, right }) => right > left).map(({ top, left }) => `${top} ${left}`));
  rows.forEach((cells, row) => {
    if (isCaption(cells, columns)) return;
    cells.forEach((cell, column) => {
      const { text, note = '' } = detailsOf(cell);
      const width = Math.min(Math.max(widthOf(text), widthOf(note) / 2), WIDEST);
      if (width > (widths[column] ?? 0) && !spanning.has(`${row} ${column}`)) widths[column] = Math.ceil(width);
    });
  });
  return widths;
}

/** A long text alone at the start of its row runs on over the empty cells, as in Excel, and widens no column. */
export function isCaption(cells: Cell[], columns: number): boolean {
  return cells.length === 1 && columns > 2 && /\p{L}/u.test(detailsOf(cells[0]).text);
}

function widthOf(text: string): number {
  const lines = text.slice(0, 10 * WIDEST).split('\n');
  return Math.max(...lines.map((line) => line.length + (line.match(FULL_WIDTH)?.length ?? 0)));
}

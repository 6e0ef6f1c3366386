import type { Match, Matcher } from '../../find/matcher.ts';
import { indexAt } from '../../find/text-nodes.ts';
import { detailsOf, type Sheet } from '../../readers/calls.ts';

const ROWS_AT_ONCE = 200;

/** Where a match lies within the text or the note of one cell. */
export interface CellPart {
  row: number;
  column: number;
  field: 'text' | 'note';
  start: number;
  end: number;
}

export interface CellMatch extends Match {
  sheet: number;
  /** A phrase may run on through several cells. */
  parts: CellPart[];
}

/** A cell's text, its note or the value behind it, and where that begins in the text that is searched. */
interface Piece extends Omit<CellPart, 'end'> {
  length: number;
  isValue: boolean;
}

export function* matchesInSheets(sheets: Sheet[], matcher: Matcher): Generator<CellMatch[]> {
  for (const [sheet, { rows }] of sheets.entries()) {
    for (let first = 0; first < rows.length; first += ROWS_AT_ONCE) {
      const { text, pieces } = textOfRows(rows.slice(first, first + ROWS_AT_ONCE), first);
      const markedCells = new Set<string>();
      const matches = matcher.find(text).flatMap((match): CellMatch[] => {
        const touched = pieces.slice(indexAt(pieces, match.start), indexAt(pieces, match.end - 1) + 1);
        const cell = `${touched[0]?.row} ${touched[0]?.column}`;
        // What matches both a cell's text and the value behind it counts once.
        if (touched[0]?.isValue && markedCells.has(cell)) return [];
        markedCells.add(cell);
        return [{ ...match, sheet, parts: touched.map((piece) => partOf(piece, match)) }];
      });
      yield matches.sort(({ parts: [a] }, { parts: [b] }) => (a && b ? a.row - b.row || a.column - b.column : 0));
    }
  }
}

/** Each row's texts, and then its values and notes, so that those part no phrase. */
function textOfRows(rows: Sheet['rows'], first: number): { text: string; pieces: Piece[] } {
  const pieces: Piece[] = [];
  let text = '';
  for (const [offset, cells] of rows.entries()) {
    const details = cells.map(detailsOf);
    for (const source of ['text', 'value', 'note'] as const) {
      for (const [column, { [source]: words }] of details.entries()) {
        if (!words) continue;
        const [field, isValue] = [source === 'note' ? source : 'text', source === 'value'] as const;
        pieces.push({ row: first + offset, column, field, start: text.length, length: words.length, isValue });
        text += `${words}\t`;
      }
    }
  }
  return { text, pieces };
}

/** A value does not show, so all of its cell's text is marked. */
function partOf({ row, column, field, start, length, isValue }: Piece, match: Match): CellPart {
  if (isValue) return { row, column, field, start: 0, end: Number.POSITIVE_INFINITY };
  return { row, column, field, start: Math.max(0, match.start - start), end: Math.min(length, match.end - start) };
}

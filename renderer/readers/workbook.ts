import { type CellObject, read, SSF, set_cptable, type WorkSheet } from '@e965/xlsx';
import * as codePages from '@e965/xlsx/dist/cpexcel';
import { type Cell, type Sheet, Unreadable } from './calls.ts';
import { MOST_CELLS, MOST_ROWS, sheetOf } from './sheet.ts';

const MOST_SHEETS = 255;
/** A ZIP, a compound file, or the bare records of Excel 2 to 4. SheetJS would take anything else for text. */
const FIRST_BYTES = [0x50, 0xd0, 0x09];
/** Excel shows these two formats in the reader's own order, whatever the writer saw. */
const SHORT_DATE = /^m\/d\/yy( h:mm)?$/;
const LITERAL_SEPARATOR = /\\[.,]|"[.,]"/;

type Formatter = (cell: CellObject) => { text: string; value: string };

set_cptable(codePages);

/** Formulas are not worked out: cells show the results that were saved with them. */
export function readWorkbook(bytes: ArrayBuffer, locale: string | undefined): Sheet[] {
  if (!FIRST_BYTES.includes(new Uint8Array(bytes)[0] ?? 0)) throw new Unreadable('damaged');
  const book = read(bytes, {
    dense: true,
    sheetRows: MOST_ROWS + 1,
    cellNF: true,
    cellFormula: false,
    cellHTML: false,
  });
  if (book.SheetNames.length > MOST_SHEETS) throw new Unreadable('large');
  // SheetJS passes over a sheet that it cannot parse, which would look like an empty one.
  if (!book.SheetNames.some((name) => book.Sheets[name])) throw new Unreadable('damaged');

  const format = formatter(locale, Boolean(book.Workbook?.WBProps?.date1904), book.bookType === 'ods');
  const allowance = { cells: MOST_CELLS };
  return book.SheetNames.map((name, index) => {
    const source = book.Sheets[name];
    const merges = (source?.['!merges'] ?? []).map(({ s, e }) => ({ top: s.r, left: s.c, bottom: e.r, right: e.c }));
    const sheet = sheetOf(rowsOf(source, format), merges, allowance);
    return { ...sheet, name, isHidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden), isCut: sheet.isCut || !source };
  });
}

function* rowsOf(sheet: WorkSheet | undefined, format: Formatter): Generator<Cell[]> {
  const rows: ((CellObject | undefined)[] | undefined)[] = sheet?.['!data'] ?? [];
  for (const row of rows) yield Array.from(row ?? [], (cell) => (cell ? cellOf(cell, format) : ''));
}

function cellOf(cell: CellObject, format: Formatter): Cell {
  const { text, value } = format(cell);
  const link = text ? cell.l?.Target : undefined;
  const note =
    cell.c
      ?.map(({ t }) => t)
      .join('\n')
      .trim() || undefined;
  return link || note || value !== text ? { text, value, link, note } : text;
}

function formatter(locale: string | undefined, date1904: boolean, isOpenDocument: boolean): Formatter {
  const day = { timeZone: 'UTC', year: 'numeric', month: '2-digit', day: '2-digit' } as const;
  const dates = new Intl.DateTimeFormat(locale, day);
  const times = new Intl.DateTimeFormat(locale, { ...day, hour: 'numeric', minute: '2-digit' });
  const parts = new Intl.NumberFormat(locale).formatToParts(1_000_000.5);
  const separatorFor = (mark: string): string =>
    parts.find(({ type }) => type === (mark === '.' ? 'decimal' : 'group'))?.value ?? mark;

  return ({ t, v, w, z }) => {
    const [saved, pattern] = [w ?? String(v ?? ''), String(z ?? 'General')];
    if (t !== 'n' || typeof v !== 'number') return { text: saved, value: saved };
    // OpenDocument saves a cell's text as its writer saw it, though some programs save the bare number.
    const isBare = saved === String(v);
    const hasOwnSeparators = isOpenDocument && !isBare;
    const shown = isOpenDocument && isBare ? formatted(pattern, v) : saved;
    const parsed = SSF.is_date(pattern) && SSF.parse_date_code(v, { date1904 });
    if (parsed) {
      const date = new Date(Date.UTC(parsed.y, parsed.m - 1, parsed.d, parsed.H, parsed.M, parsed.S));
      const isShort = SHORT_DATE.test(pattern) && !hasOwnSeparators;
      const text = isShort ? (pattern.includes(':') ? times : dates).format(date) : shown;
      return { text, value: v < 1 ? text : date.toISOString().slice(0, 10) };
    }
    // Excel would show a long order number as 4.00123E+12, but only for want of room.
    const text = pattern === 'General' && Number.isSafeInteger(v) ? String(v) : shown.trim();
    const isLocal = hasOwnSeparators || LITERAL_SEPARATOR.test(pattern);
    return { text: isLocal ? text : text.replace(/(?<=\d)[.,](?=\d)/g, separatorFor), value: String(v) };
  };
}

function formatted(pattern: string, value: number): string {
  try {
    return SSF.format(pattern, value);
  } catch {
    return String(value);
  }
}

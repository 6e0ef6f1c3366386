import { fileOf, type ManifestRecord } from '../manifest/manifest.ts';

/** Excel holds 32,767 characters in a cell, and spills the rest into the next row. */
const LONGEST_CELL = 16_000;

const FORMULA = /^(?=[\s\p{Cc}]*[=+\-@＝＋－＠]|[\t\r])/u;
/** Where the list separator is `;`, Excel ignores these quotes, and begins a cell after each `;` or line break. */
const FORMULA_IN_LATER_CELL = /(?<=[;\t\r\n])(?="*[=+\-@])/g;

const COLUMNS: Record<string, (record: ManifestRecord) => string | number | null | undefined> = {
  path: fileOf,
  name: (record) => record.name,
  kind: (record) => record.kind,
  subject: (record) => record.subject,
  from: (record) => record.from,
  date: (record) => record.date && spreadsheetTime(record.date),
  folder: (record) => record.folder,
  size: (record) => record.size,
  mediaType: (record) => record.mediaType,
  addedAt: (record) => spreadsheetTime(record.addedAt),
  status: (record) => record.status,
  warnings: (record) => record.warnings.join(' '),
  sha256: (record) => record.sha256,
  id: (record) => record.id,
  parentId: (record) => record.parentId,
};
const READERS = Object.values(COLUMNS);

/** Without the byte-order mark Excel reads the file in the system's code page. */
export const INDEX_HEADING = `\ufeff${Object.keys(COLUMNS).join(',')}\r\n`;

export function indexRow(record: ManifestRecord): string {
  return `${READERS.map((read) => cell(read(record) ?? '')).join(',')}\r\n`;
}

function cell(value: string | number): string {
  if (typeof value === 'number' || value === '') return String(value);
  const text = value
    .slice(0, LONGEST_CELL)
    .replaceAll('\0', ' ')
    .replace(FORMULA_IN_LATER_CELL, "'")
    .replace(FORMULA, "'");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Still UTC, in the form that a spreadsheet takes for a date. */
function spreadsheetTime(iso: string): string {
  return iso.slice(0, -'.000Z'.length).replace('T', ' ');
}

import type { Finding } from '../../../contract/archives.ts';
import type { Message, Person } from '../../../contract/item.ts';
import { fileOf, type ManifestRecord } from '../manifest/manifest.ts';

/** Excel holds 32,767 characters in a cell, and spills the rest into the next row. */
const LONGEST_CELL = 16_000;

const FORMULA = /^(?=[\s\p{Cc}]*[=+\-@＝＋－＠]|[\t\r])/u;
/** Where the list separator is `;`, Excel ignores these quotes, and begins a cell after each `;` or line break. */
const FORMULA_IN_LATER_CELL = /(?<=[;\t\r\n])(?="*[=+\-@])/g;

export type MailFacts = Pick<ManifestRecord, 'subject' | 'from' | 'date'> &
  Partial<Pick<Message, 'to' | 'cc' | 'messageId'>>;

/** New columns go last, since programs may read them by position. */
const COLUMNS: Record<string, (record: ManifestRecord, mail: MailFacts) => string | number | null | undefined> = {
  path: fileOf,
  name: (record) => record.name,
  kind: (record) => record.kind,
  subject: (_, mail) => mail.subject,
  from: (_, mail) => mail.from,
  date: (_, mail) => mail.date && spreadsheetTime(mail.date),
  folder: (record) => record.folder,
  size: (record) => record.size,
  mediaType: (record) => record.mediaType,
  addedAt: (record) => spreadsheetTime(record.addedAt),
  status: (record) => record.status,
  warnings: (record) => record.warnings.join(' '),
  sha256: (record) => record.sha256,
  id: (record) => record.id,
  parentId: (record) => record.parentId,
  to: (_, mail) => addressesOf(mail.to),
  cc: (_, mail) => addressesOf(mail.cc),
  messageId: (_, mail) => mail.messageId,
  tags: (record) => record.tags.join('; '),
};
const READERS = Object.values(COLUMNS);

/** Without the byte-order mark Excel reads the file in the system's code page. */
export const INDEX_HEADING = `\ufeff${Object.keys(COLUMNS).join(',')}\r\n`;

export function indexRow(record: ManifestRecord, mail: MailFacts = record): string {
  return `${READERS.map((read) => cell(read(record, mail) ?? '')).join(',')}\r\n`;
}

export function gapsTable(gaps: Finding[]): string {
  const rows = gaps.map(({ path, problem, id = '', message }) => [path, problem, id, message].map(cell).join(','));
  return `\ufeff${['path,problem,id,message', ...rows].join('\r\n')}\r\n`;
}

/** Exchange often gives a colleague's name alone. */
function addressesOf(people: Person[] = []): string {
  return people.map(({ name, address }) => address || name).join('; ');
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

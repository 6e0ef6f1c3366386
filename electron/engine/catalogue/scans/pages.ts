import type { ScannedPage } from '../../../contract/scans.ts';
import { columnsOf, rowsFor, treesOf } from '../chosen.ts';
import type { Mask } from '../search/mask.ts';
import type { Connection } from '../sqlite/connection.ts';
import type { PageReading, WaitingPage } from './queue.ts';

/** The pages of an item on which words were read, in order. */
export function scannedPagesOf(catalogue: Connection, id: string): ScannedPage[] {
  const rows = catalogue.sql<{ page: number; text: string; boxes: Buffer }>(`
    SELECT page, text, boxes FROM items JOIN scanned_pages USING (number) WHERE id = ? AND text <> '' ORDER BY page`);
  return rows.all(id).map((row) => ({ ...row, boxes: unpacked(row.boxes) }));
}

/** What was read of each page that no longer waits. */
export function scannedTextsOf(catalogue: Connection, id: string): Map<number, string> {
  const rows = catalogue.sql<[number, string]>(`
    SELECT page, text FROM items JOIN scanned_pages USING (number) WHERE id = ? AND text NOT NULL`);
  return new Map(rows.raw().all(id));
}

/** The same page of another file with the same bytes, as when a mail was forwarded, if that was read in this language. */
export function readingOfCopy(catalogue: Connection, page: WaitingPage, language: string): PageReading | undefined {
  const copy = catalogue
    .sql<{ text: string; boxes: Buffer }>(`
      SELECT text, boxes FROM items AS own
        CROSS JOIN items AS other INDEXED BY items_by_size ON other.size = own.size AND other.sha256 = own.sha256
        CROSS JOIN scanned_pages ON scanned_pages.number = other.number
      WHERE own.number = @number AND page = @page AND language = @language AND text NOT NULL AND problem IS NULL`)
    .get({ ...page, language });
  return copy && { text: copy.text, boxes: unpacked(copy.boxes) };
}

/** A copy, since a buffer need not begin at an even address. */
function unpacked(boxes: Buffer | null): Uint16Array {
  return new Uint16Array(Uint8Array.from(boxes ?? []).buffer);
}

/** The numbers of the scans, known or possible, among these items and all that came out of them. */
export function scansWithin(catalogue: Connection, chosen: Mask): number[] {
  const scans = columnsOf('number', 'scan NOT NULL OR number IN (SELECT number FROM possible_scans)');
  const rows = rowsFor<{ number: number }>(catalogue, scans, treesOf(catalogue, chosen));
  return Array.from(rows, ({ number }) => number);
}

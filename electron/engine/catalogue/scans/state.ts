// The writer's part in OCR: what an item says of its scan follows from its pages.

import type { Item, ScanState } from '../../../contract/item.ts';
import { SCAN_LIMITS } from '../../limits.ts';
import type { ItemRow } from '../item-row.ts';
import type { Connection } from '../sqlite/connection.ts';

const WARNING = 'OCR could not read ';
/** A function, since the first number that is formatted costs 15 ms, which every command would pay. */
const tooManyPages = (): string =>
  `it stops at the limit of ${SCAN_LIMITS.pages.toLocaleString('en')} scanned pages in a file`;
const PAGES_NAMED = 5;

/** Queues those of an item's scanned pages that are new, and brings its state and warnings up to date. */
export function setScannedPages(catalogue: Connection, row: ItemRow, pages: number[]): void {
  const insert = catalogue.sql('INSERT OR IGNORE INTO scanned_pages (number, page, text, problem) VALUES (?, ?, ?, ?)');
  for (const page of pages.slice(0, SCAN_LIMITS.pages)) insert.run(row.number, page, null, null);
  if (pages.length > SCAN_LIMITS.pages) insert.run(row.number, pages[SCAN_LIMITS.pages], '', tooManyPages());

  const known = catalogue
    .sql<{ page: number; isWaiting: number; problem: string | null }>(
      'SELECT page, text IS NULL AS isWaiting, problem FROM scanned_pages WHERE number = ? ORDER BY page',
    )
    .all(row.number);
  if (known.length === 0) return;
  const isUnreadable = known.every(({ problem }) => problem !== null);
  const scan: ScanState = known.some(({ isWaiting }) => isWaiting) ? 'waiting' : isUnreadable ? 'failed' : 'read';

  const problems = new Set(known.flatMap(({ problem }) => problem ?? []));
  const own = Array.from(problems, (problem) => {
    const numbers = known.flatMap((each) => (each.problem === problem ? each.page + 1 : []));
    const which = known.length === 1 && numbers[0] === 1 ? 'it' : namePages(numbers, problem === tooManyPages());
    return `${WARNING}${which}: ${problem}. Search misses the words there. The file is kept whole.`;
  });
  const before: string[] = JSON.parse(row.warnings);
  const warnings = [...before.filter((warning) => !warning.startsWith(WARNING)), ...own];
  let status: Item['status'] = row.status;
  if (status === 'ok' && own.length > 0) status = 'partial';
  else if (status === 'partial' && before.length > 0 && warnings.length === 0) status = 'ok';
  catalogue
    .sql('UPDATE items SET scan = ?, status = ?, warnings = ? WHERE number = ?')
    .run(scan, status, JSON.stringify(warnings), row.number);
}

function namePages(numbers: number[], andLater: boolean): string {
  if (andLater) return `from page ${numbers[0]} on`;
  const more = numbers.length > PAGES_NAMED ? ` and ${numbers.length - PAGES_NAMED} more` : '';
  return `${numbers.length > 1 ? 'pages' : 'page'} ${numbers.slice(0, PAGES_NAMED).join(', ')}${more}`;
}

/** Puts the scans among these items, or all, back in the queue. Gives their ids. The index keeps their words meanwhile. */
export function requeueScans(catalogue: Connection, language: string, numbers?: number[]): string[] {
  const scans = catalogue.sql<{ id: string; number: number }>(`
    UPDATE items SET scan = 'waiting'
    WHERE scan NOT NULL AND trashed_with IS NULL AND (@scope IS NULL OR number IN (SELECT value FROM json_each(@scope)))
    RETURNING id, number`);
  const requeue = catalogue.sql(`
    UPDATE scanned_pages
    SET language = ?, text = NULL, boxes = NULL, problem = NULL, attempts = 0, claimed_by = NULL, claimed_until = NULL
    WHERE number = ? AND problem IS NOT ?`);
  return scans.all({ scope: numbers ? JSON.stringify(numbers) : null }).map(({ id, number }) => {
    requeue.run(language, number, tooManyPages());
    return id;
  });
}

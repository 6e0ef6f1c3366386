// Scans that the rules with words have yet to see. A trigger makes each an input of the rules once it has been read.

import type { Connection } from '../sqlite/connection.ts';

const AMONG = 'FROM items WHERE number IN (SELECT value FROM json_each(?))';

export function waitingScansAmong(catalogue: Connection, numbers: number[]): number[] {
  return catalogue.sql<number>(`SELECT number ${AMONG} AND scan = 'waiting'`).pluck().all(JSON.stringify(numbers));
}

export function deferScans(catalogue: Connection, numbers: number[]): void {
  if (numbers.length === 0) return;
  const list = JSON.stringify(numbers);
  catalogue.sql(`INSERT OR IGNORE INTO rule_scans SELECT number ${AMONG}`).run(list);
  // Another process may have just read one.
  catalogue
    .sql(`INSERT OR IGNORE INTO rule_inputs (number) SELECT number ${AMONG} AND scan IS NOT 'waiting'`)
    .run(list);
}

/** False unless this input is a scan that was deferred. */
export function takeDeferredScan(catalogue: Connection, number: number): boolean {
  return catalogue.sql('DELETE FROM rule_scans WHERE number = ?').run(number).changes > 0;
}

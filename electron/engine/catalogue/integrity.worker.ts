import { parentPort, workerData } from 'node:worker_threads';
import { codeOf, messageOf } from '../../contract/failure.ts';
import { openEvenIfReadOnly } from './sqlite/open.ts';

// SQLite's check is one call that can take minutes, so it has a thread of its own. It covers the FTS5 indexes too.

function faultsIn({ path, timeout }: { path: string; timeout: number }): string[] {
  const database = openEvenIfReadOnly(path, { readonly: true, timeout });
  try {
    const lines = (sql: string): string[] => database.prepare<[], string>(sql).pluck().all();
    return [
      ...lines('PRAGMA integrity_check(10)').filter((line) => line !== 'ok'),
      ...lines(`SELECT DISTINCT 'a row of ' || "table" || ' refers to nothing' FROM pragma_foreign_key_check`),
    ];
  } catch (error) {
    if (/^SQLITE_(CORRUPT|NOTADB|ERROR)/.test(codeOf(error))) return [messageOf(error)];
    throw Object.assign(new Error(messageOf(error)), { code: codeOf(error) });
  } finally {
    database.close();
  }
}

parentPort?.postMessage(faultsIn(workerData));

import type { Database } from 'better-sqlite3';
import { tokensOf } from '../../../contract/query/fold.ts';
import { sql as items } from './001-items.ts';
import { sql as search } from './002-search.ts';
import { sql as transfer } from './003-transfer.ts';
import { sql as webhooks } from './004-webhooks.ts';
import { sql as changes } from './005-changes.ts';
import { sql as filing } from './006-filing.ts';
import { sql as erasure } from './007-erasure.ts';
import { sql as editTimes } from './008-edit-times.ts';
import { sql as rules } from './009-rules.ts';
import { sql as stamps } from './010-stamps.ts';
import { sql as scans } from './011-scans.ts';
import { sql as titles } from './012-titles.ts';
import { sql as reading } from './013-reading.ts';
import { sql as reprocess } from './014-reprocess.ts';
import { sql as storedMasks } from './015-stored-masks.ts';
import { sql as commonWords } from './016-common-words.ts';
import { sql as mailboxFolders } from './017-mailbox-folders.ts';

/** Each one's place is the version it leads to. Add to the end, and never change one that was released. */
const MIGRATIONS = [
  items,
  search,
  transfer,
  webhooks,
  changes,
  filing,
  erasure,
  editTimes,
  rules,
  stamps,
  scans,
  titles,
  reading,
  reprocess,
  storedMasks,
  commonWords,
  mailboxFolders,
];

export const FORMAT_VERSION = MIGRATIONS.length;

export function versionOf(database: Database): number {
  return database.pragma('user_version', { simple: true }) as number;
}

/** All steps commit together or not at all. */
export function migrate(database: Database, target: number = FORMAT_VERSION): void {
  database.function('tokens_of', { deterministic: true }, tokensOf);
  database
    .transaction(() => {
      // Read under the lock, since another process may have just done the work.
      const current = versionOf(database);
      for (const [step, sql] of MIGRATIONS.slice(current, target).entries()) {
        database.exec(sql);
        database.pragma(`user_version = ${current + step + 1}`);
      }
    })
    .immediate();
}

import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, statfsSync } from 'node:fs';
import { join } from 'node:path';
import type { Database, Options } from 'better-sqlite3';
import { codeOf } from '../../../contract/failure.ts';
import { STAGING_FOLDER } from '../../layout.ts';
import { systemPathOf } from '../../real-path.ts';
import { loadSqlite, sqliteBinding } from './binding.ts';

/** Linux's magic numbers for NFS, SMB, CIFS, SMB2, 9P, AFS (two), Ceph, Coda, VirtualBox shares and FUSE (sshfs, GVfs). */
const REMOTE_FILE_SYSTEMS = new Set([
  0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x01021997, 0x5346414f, 0x6b414653, 0x00c36400, 0x73757245, 0x786f4256,
  0x65735546,
]);

/** The two header bytes that say whether a database uses WAL. */
const FORMAT_FIELDS = [18, 20] as const;
const ROLLBACK_FORMAT = 1;

let Sqlite: ReturnType<typeof loadSqlite> | undefined;

export function openSqlite(path: string | Buffer, options: Options): Database {
  Sqlite ??= loadSqlite();
  return new Sqlite(path, { ...options, nativeBinding: sqliteBinding() });
}

/**
 * SQLite cannot read a WAL database without creating files beside it. Where that is not allowed, as on a read-only
 * drive, this reads a copy in memory, provided that no log holds later changes.
 */
export function openEvenIfReadOnly(path: string, options: Options): Database {
  const database = openSqlite(path, options);
  try {
    database.pragma('user_version');
    return database;
  } catch (error) {
    database.close();
    if (!/^SQLITE_(READONLY|CANTOPEN)/.test(codeOf(error)) || existsSync(`${path}-wal`)) throw error;
    return openSqlite(readFileSync(path).fill(ROLLBACK_FORMAT, ...FORMAT_FIELDS), { readonly: true });
  }
}

/** Lets large temporary data, such as the copy that VACUUM makes, go to disk, and there only within the library. */
export function spillToStaging(database: Database, root: string): void {
  const folder = join(root, STAGING_FOLDER).replaceAll("'", "''");
  database.exec(`PRAGMA temp_store_directory = '${folder}'; PRAGMA temp_store = FILE`);
}

/** Whether other machines may reach this folder. The machine that serves a share cannot tell, so it is told. */
export function isShared(folder: string): boolean {
  if (process.env.INTRAY_SHARED_LIBRARY === '1') return true;
  if (process.platform === 'linux') return REMOTE_FILE_SYSTEMS.has(statfsSync(folder).type >>> 0);
  const path = systemPathOf(folder);
  // A virtual drive, which may be anything. Taking it for a share is the safe guess.
  if (path === undefined) return true;
  // A mapped drive resolves to its UNC path.
  if (process.platform === 'win32') return path.startsWith('\\\\');
  // `df -l` lists local volumes only, so for a share it prints nothing but its heading.
  return execFileSync('/bin/df', ['-l', path], { encoding: 'utf8' }).trim().split('\n').length < 2;
}

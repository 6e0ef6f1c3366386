// Nightly backups, which the window's main process makes. Their folder is only ever chosen in the system's dialog.

import * as v from 'valibot';
import { nothing, takes } from './signature.ts';

export const backupOptionsSchema = v.strictObject({
  /** In local time. */
  hour: v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(23)),
  /** How many of the latest backups stay. Null keeps them all. */
  keep: v.nullable(v.pipe(v.number(), v.integer(), v.minValue(1))),
});

export type BackupOptions = v.InferOutput<typeof backupOptionsSchema>;

export const backupSchema = v.object({
  path: v.string(),
  /** The folder of the library that it holds. */
  library: v.string(),
  /** When it was begun, ISO 8601 in UTC. */
  at: v.pipe(v.string(), v.isoTimestamp()),
  items: v.number(),
  bytes: v.number(),
  /** Null for a good one: nothing was left out, and it was read back whole. */
  trouble: v.nullable(v.string()),
});

export type Backup = v.InferOutput<typeof backupSchema>;

export interface BackupState extends BackupOptions {
  /** Null while nightly backups are off. */
  folder: string | null;
  isRunning: boolean;
  lastGood: Backup | null;
  /** What went wrong with the latest try. */
  trouble: string | null;
}

export const BACKUP_REQUESTS = {
  /** Also turns nightly backups on. */
  'choose-backup-folder': takes(nothing),
  'set-backup-options': takes(backupOptionsSchema),
  'stop-backups': takes(nothing),
  'back-up-now': takes(nothing),
  /** The report comes as a `verified` event. */
  'verify-archive': takes(nothing),
};

import { join } from 'node:path';
import * as v from 'valibot';
import { backupOptionsSchema, backupSchema } from '../../contract/backups.ts';
import { scanOptionsSchema } from '../../contract/scans.ts';
import { JsonFile } from './json-file.ts';

const SETTINGS = {
  libraryRoot: v.optional(v.pipe(v.string(), v.nonEmpty())),
  useChromiumDrops: v.optional(v.boolean(), false),
  keepInTray: v.optional(v.boolean(), false),
  unpackArchives: v.optional(v.boolean(), true),
  scanOptions: v.optional(scanOptionsSchema, { paused: false, language: null }),
  watchedFolders: v.optional(v.array(v.string()), []),
  backupFolder: v.optional(v.nullable(v.pipe(v.string(), v.nonEmpty())), null),
  backupOptions: v.optional(backupOptionsSchema, { hour: 2, keep: 7 }),
  /** Those that were written here and not yet deleted, oldest first. */
  backups: v.optional(v.array(backupSchema), []),
};

export type SettingsFile = JsonFile<typeof SETTINGS>;

export function openSettings(folder: string): SettingsFile {
  return new JsonFile(join(folder, 'settings.json'), SETTINGS);
}

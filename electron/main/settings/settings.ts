import { join } from 'node:path';
import * as v from 'valibot';
import { JsonFile } from './json-file.ts';

const SETTINGS = {
  libraryRoot: v.optional(v.pipe(v.string(), v.nonEmpty())),
  useChromiumDrops: v.optional(v.boolean(), false),
  watchedFolders: v.optional(v.array(v.string()), []),
};

export type SettingsFile = JsonFile<typeof SETTINGS>;

export function openSettings(folder: string): SettingsFile {
  return new JsonFile(join(folder, 'settings.json'), SETTINGS);
}

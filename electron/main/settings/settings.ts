import { join } from 'node:path';
import * as v from 'valibot';
import { JsonFile } from './json-file.ts';

const pixels = v.pipe(v.number(), v.integer());
const windowSchema = v.object({
  bounds: v.object({ x: pixels, y: pixels, width: pixels, height: pixels }),
  maximized: v.boolean(),
});

// Each setting falls back alone, so that one bad value does not cost the others.
const settingsSchema = v.object({
  libraryRoot: v.fallback(v.optional(v.pipe(v.string(), v.nonEmpty())), undefined),
  useChromiumDrops: v.fallback(v.boolean(), false),
  watchedFolders: v.fallback(v.array(v.string()), []),
  window: v.fallback(v.optional(windowSchema), undefined),
});

export type SettingsFile = JsonFile<v.InferOutput<typeof settingsSchema>>;

export function openSettings(folder: string): SettingsFile {
  return new JsonFile(join(folder, 'settings.json'), settingsSchema);
}

import { readdirSync } from 'node:fs';
import { join, relative, sep } from 'node:path';

/** The absolute paths of all below a folder that is not itself one. */
export function filesUnder(folder: string) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => !entry.isDirectory())
    .map((entry) => join(entry.parentPath, entry.name));
}

/** The same, sorted, and relative with `/`. */
export function filesBelow(folder: string) {
  return filesUnder(folder)
    .map((path) => relative(folder, path).replaceAll(sep, '/'))
    .sort();
}

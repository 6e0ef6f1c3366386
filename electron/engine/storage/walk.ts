import { realpathSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { sep } from 'node:path';
import { codeOf } from '../../contract/failure.ts';

const SEPARATOR = Buffer.from(sep);

export interface Found {
  /** Relative to where the walk began, with `/`. */
  path: string;
  name: string;
  /** Absolute, and in bytes because on Linux a name need not be valid UTF-8. */
  location: Buffer;
  isOrdinaryFile: boolean;
}

export interface WalkOptions {
  enters(folder: Found): boolean;
  /** A folder below the first that cannot be listed. One that has vanished is passed over. */
  onUnreadable(folder: Found, error: unknown): void;
}

/** Everything below a folder that is not itself a folder. Links are never followed. */
export function walk(root: string, options: WalkOptions): AsyncGenerator<Found> {
  return walkBelow(Buffer.from(root.endsWith(sep) ? root : root + sep), '', options);
}

/** Whether `path` is `folder` or lies below it, by whatever links either is reached. Both must exist. */
export function isWithin(path: string, folder: string): boolean {
  const [inner, outer] = [realpathSync.native(path), realpathSync.native(folder)];
  return (inner + sep).startsWith(outer.endsWith(sep) ? outer : outer + sep);
}

async function* walkBelow(folder: Buffer, prefix: string, options: WalkOptions): AsyncGenerator<Found> {
  for (const entry of await readdir(folder, { withFileTypes: true, encoding: 'buffer' })) {
    const name = entry.name.toString();
    const location = Buffer.concat([folder, entry.name]);
    const found = { path: prefix + name, name, location, isOrdinaryFile: entry.isFile() };
    if (!entry.isDirectory()) {
      yield found;
    } else if (options.enters(found)) {
      try {
        yield* walkBelow(Buffer.concat([location, SEPARATOR]), `${found.path}/`, options);
      } catch (error) {
        if (!/^(ENOENT|ENOTDIR)$/.test(codeOf(error))) options.onUnreadable(found, error);
      }
    }
  }
}

import { sep } from 'node:path';
import { codeOf } from '../../contract/failure.ts';
import { rawEntriesOf } from '../folder-entries.ts';
import { isSystemFolder } from '../layout.ts';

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

/** Everything below a folder that is not itself a folder. Links are never followed, nor a drive's own folders entered. */
export function walk(root: string, options: WalkOptions): AsyncGenerator<Found> {
  return walkBelow(Buffer.from(root.endsWith(sep) ? root : root + sep), '', options);
}

async function* walkBelow(folder: Buffer, prefix: string, options: WalkOptions): AsyncGenerator<Found> {
  for await (const entry of rawEntriesOf(folder)) {
    const name = entry.name.toString();
    const location = Buffer.concat([folder, entry.name]);
    const found = { path: prefix + name, name, location, isOrdinaryFile: entry.isFile };
    if (!entry.isFolder) {
      yield found;
    } else if (!isSystemFolder(found.path) && options.enters(found)) {
      try {
        yield* walkBelow(Buffer.concat([location, SEPARATOR]), `${found.path}/`, options);
      } catch (error) {
        if (!/^(ENOENT|ENOTDIR)$/.test(codeOf(error))) options.onUnreadable(found, error);
      }
    }
  }
}

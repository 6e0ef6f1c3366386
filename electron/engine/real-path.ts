import { realpathSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { sep } from 'node:path';

/**
 * A path with its links resolved. The system's own call also resolves mapped drives and short names, but on Windows it
 * fails for some virtual drives. Node's then resolves the links, or says why it cannot.
 */
export function realPathOf(path: string | Buffer): Promise<string> {
  return realpath(path).catch(() => realpathSync(path));
}

/** Undefined where the system cannot resolve it. */
export function systemPathOf(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}

/** Whether `path` is `folder` or lies below it, by whatever links either is reached. Both must exist. */
export function isWithin(path: string, folder: string): boolean {
  return isAtOrBelow(systemPathOf(path) ?? realpathSync(path), systemPathOf(folder) ?? realpathSync(folder));
}

/** The same, for paths whose links are resolved already. A drive's root ends with a separator, unlike any other. */
export function isAtOrBelow(path: string, folder: string): boolean {
  return (path + sep).startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

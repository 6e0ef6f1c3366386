import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** Finds a built file through the package's `imports`, so the answer is the same from source and from any bundle. */
export function distPath(name: string): string {
  return createRequire(import.meta.filename).resolve(`#dist/${name}`);
}

/**
 * The file system that sees inside the installed app's `app.asar`. In the bundles `node:fs` is Electron's `original-fs`,
 * to which an `.asar` is a file like any other (see vite.config.ts).
 */
export function appFileSystem(): typeof import('node:fs') {
  return createRequire(import.meta.filename)('node:fs');
}

/** One of the files that `tooling/shipped-files.ts` lists. */
export function readShippedFile(name: string): Buffer {
  return appFileSystem().readFileSync(distPath(name));
}

/** A path for something that is slow to make and safe to delete. Mail never goes here. */
export function cachePath(name: string): string {
  return join(process.env.INTRAY_CACHE || join(systemCacheFolder(), 'intray'), name);
}

function systemCacheFolder(): string {
  if (process.platform === 'win32') return process.env.LOCALAPPDATA || join(homedir(), 'AppData', 'Local');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches');
  return process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
}

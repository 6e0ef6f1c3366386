import { lstat } from 'node:fs/promises';
import { join } from 'node:path';
import type { TakenFiles } from '../catalogue/taken-files.ts';
import { type WalkOptions, walk } from '../storage/walk.ts';
import type { Sighting } from './arrivals.ts';
import { isIgnored } from './ignored.ts';

interface Scan {
  /** Both with their links resolved. */
  folder: string;
  libraryRoot: string;
  taken: TakenFiles;
  signal: AbortSignal;
  onUnreadable: WalkOptions['onUnreadable'];
}

/** The files below a folder that have not been taken as they are now. None is opened. */
export async function scan({ folder, libraryRoot, taken, signal, onUnreadable }: Scan): Promise<Sighting[]> {
  const enters: WalkOptions['enters'] = ({ name, path }) => !isIgnored(name) && join(folder, path) !== libraryRoot;
  const fresh: Sighting[] = [];
  for await (const { path, name, location, isOrdinaryFile } of walk(folder, { enters, onUnreadable })) {
    signal.throwIfAborted();
    const file = isOrdinaryFile && !isIgnored(name) && (await sight(path, location));
    // Scanners and browsers reserve a name with an empty file, sometimes for minutes.
    if (file && file.size > 0 && !taken.has(file)) fresh.push(file);
  }
  return fresh;
}

/** Undefined if it is gone. */
export function sight(path: string, location: Buffer): Promise<Sighting | undefined> {
  return lstat(location).then(
    ({ size, mtimeMs, ctimeMs }) => ({ path, location, size, modified: Math.floor(mtimeMs), changed: ctimeMs }),
    () => undefined,
  );
}

import { lstat } from 'node:fs/promises';
import { join } from 'node:path';
import type { TakenFiles, Version } from '../catalogue/taken-files.ts';
import { isIgnored } from '../layout.ts';
import { type WalkOptions, walk } from '../storage/walk.ts';

interface Scan {
  /** Both with their links resolved. */
  folder: string;
  libraryRoot: string;
  taken: TakenFiles;
  signal: AbortSignal;
  onUnreadable: WalkOptions['onUnreadable'];
}

const LONGEST_RETRY_MS = 3_600_000;

export interface Sighting extends Version {
  location: Buffer;
  /** When the system last noted any change. A copy may be given its final size and time before its content. */
  changed: number;
}

export interface Timing {
  /** How long a file must stay as it is before it is taken. */
  settleMs: number;
  /** How long after a first failure a file is tried again. It doubles each time. */
  retryMs: number;
}

interface Waiting {
  file: Sighting;
  due: number;
  failures: number;
}

/** The files that are not stored yet, and when each is due. Times are the caller's own, never a share's. */
export class Arrivals {
  #waiting = new Map<string, Waiting>();

  constructor(private readonly timing: Timing) {}

  /** Takes all that a look at the folder found between the two times, and gives those that are due. */
  update(files: Sighting[], began: number, ended: number): Sighting[] {
    const before = this.#waiting;
    this.#waiting = new Map();
    const due: Sighting[] = [];
    for (const file of files) {
      const known = before.get(file.path);
      const isSame = known && isUnchanged(known.file, file);
      this.#waiting.set(file.path, isSame ? known : { file, due: ended + this.timing.settleMs, failures: 0 });
      if (isSame && known.due <= began) due.push(file);
    }
    return due;
  }

  /** Whether a file waits to be seen again for the first time. */
  get isSettling(): boolean {
    return [...this.#waiting.values()].some(({ failures }) => failures === 0);
  }

  postpone(path: string, now: number): void {
    const waiting = this.#waiting.get(path);
    if (!waiting) return;
    waiting.due = now + Math.min(this.timing.retryMs * 2 ** waiting.failures, LONGEST_RETRY_MS);
    waiting.failures += 1;
  }
}

export function isUnchanged(before: Sighting, after: Sighting): boolean {
  return before.size === after.size && before.modified === after.modified && before.changed === after.changed;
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

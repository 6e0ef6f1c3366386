import type { Failure } from './failure.ts';

/** One thing that a rescan did or noticed, exactly as `intray rescan --json` prints it. Paths are the library's. */
export type RescanEvent =
  | { outcome: 'moved'; id: string; path: string; from: string }
  /** Staff may edit a file that they put there. One that Intray stored is `changed`, and stays so until it is repaired. */
  | { outcome: 'found' | 'edited' | 'changed' | 'missing'; id: string; path: string }
  /** It is still being written, and is left for the next time. */
  | { outcome: 'waiting'; path: string }
  | { outcome: 'failed'; path: string; error: Failure };

export type RescanSummary = Record<RescanEvent['outcome'] | 'unchanged', number>;

export type FolderMove = [from: string, to: string];

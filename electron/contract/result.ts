import type { Failure } from './failure.ts';

/** What became of one input, exactly as `intray add --json` prints it. A duplicate's `id` is the earlier item's. */
export type AddResult =
  | { source: string; outcome: 'stored' | 'duplicate'; id: string }
  | { source: string; outcome: 'failed'; error: Failure };

export interface Progress {
  /** What is being worked on, as the user named it. */
  source: string;
  unit: 'bytes' | 'messages' | 'files';
  done: number;
  /** Null when the source does not say, as with a pipe. */
  total: number | null;
}

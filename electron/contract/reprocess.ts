import type { Failure } from './failure.ts';

/** Exactly as `intray reprocess --json` prints it. `added` counts the items that were newly taken out of this one. */
export type ReprocessResult =
  | { id: string; outcome: 'updated'; path: string; added: number }
  | { id: string; outcome: 'failed'; path: string; error: Failure };

export interface ReprocessSummary {
  read: number;
  added: number;
  failed: number;
}

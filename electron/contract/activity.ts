import type { Progress } from './progress.ts';

export interface RunningJob {
  id: number;
  title: string;
  /** The dialog that shows its progress. */
  dialog?: 'unlock';
  canCancel: boolean;
  /** The input being worked on. */
  progress: Progress | null;
  /** In the unit of `progress`. Null until there is enough to go by. */
  perSecond: number | null;
  secondsLeft: number | null;
  inputsDone: number;
  inputsTotal: number | null;
}

export type Outcome = 'stored' | 'duplicate' | 'failed' | 'cancelled' | 'done';

/** What became of one input, or of a job that has no inputs. */
export interface ActivityEntry {
  id: number;
  outcome: Outcome;
  title: string;
  detail?: string;
  /** It went through, but `detail` has something that the user must see. */
  isCaution?: boolean;
  itemId?: string;
  /** The item's folder, or null if it is not filed. */
  filedIn?: string | null;
  canRetry: boolean;
}

export interface ActivitySnapshot {
  jobs: RunningJob[];
  /** The latest only: failures first, then newest first. */
  entries: ActivityEntry[];
  /** Of all entries since the last clearing, listed or not. */
  counts: Record<Outcome, number>;
}

/** How far a job is, from 0 to 1, or null when nothing tells. */
export function fractionDone({ progress, inputsDone, inputsTotal }: RunningJob): number | null {
  const current = progress?.total ? Math.min(1, progress.done / progress.total) : null;
  if (inputsTotal === null || inputsTotal <= 1) return current;
  return Math.min(1, (inputsDone + (current ?? 0)) / inputsTotal);
}

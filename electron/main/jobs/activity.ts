import { EventEmitter } from 'node:events';
import { basename } from 'node:path';
import type { ActivityEntry, ActivitySnapshot, Outcome, RunningJob } from '../../contract/activity.ts';
import type { ItemStatus } from '../../contract/item.ts';
import type { ResultReport } from '../../contract/operations.ts';
import { countedChildren } from '../../contract/wording.ts';
import { toFailure } from '../../engine/system-errors.ts';
import { Job } from './job.ts';

const LISTED_ENTRIES = 50;
const PUBLISH_MS = 200;
const STATUS_NOTES: Partial<Record<ItemStatus, string>> = {
  locked: 'It is locked. Select it to enter its password or key.',
  partial: 'Kept whole, but not fully unpacked.',
  unverified: 'Decrypted, but nothing proves that the key was right.',
};

/** Files and folders that were added together, and the library's folder that they were meant for. */
export interface Batch {
  paths: string[];
  folder?: string;
}

/** Paths are added again together; anything else brings its own way to run again. */
export type Retry = { path: string; batch?: Batch } | { run: () => unknown };

type NewEntry = Omit<ActivityEntry, 'id' | 'canRetry'>;
type Note = Pick<ActivityEntry, 'detail' | 'isCaution'>;

export interface JobDescription {
  /** Shown while it runs, such as "Adding offer.msg". */
  title: string;
  /** Names it in the list afterwards, such as "offer.msg". */
  subject: string;
  retry?: Retry;
  dialog?: RunningJob['dialog'];
  /** True unless it says otherwise. */
  canCancel?: boolean;
}

let lastId = 0;

/** The running jobs and what became of the finished ones. It lives in main, so it outlasts the engine and the page. */
export class Activity extends EventEmitter<{ change: [] }> {
  readonly #jobs = new Map<number, Job>();
  /** Failures are all kept, so that each can be retried. Of the rest only the latest are. */
  readonly #failures = new Map<number, { entry: ActivityEntry; retry?: Retry }>();
  #latest: ActivityEntry[] = [];
  #counts = noCounts();
  #publishing: NodeJS.Timeout | undefined;

  /** All that runs or is recorded here is in `whole` too, and stays there when this is cleared. */
  constructor(private readonly whole?: Activity) {
    super();
  }

  get isBusy(): boolean {
    return this.#jobs.size > 0;
  }

  /** Never rejects: a failure or a cancellation becomes an entry. */
  async run(description: JobDescription, work: (job: Job) => Promise<void>): Promise<void> {
    const { title, subject, retry, dialog, canCancel = true } = description;
    const job = new Job({ id: ++lastId, title, dialog, canCancel }, () => this.#changed());
    const activities = this.whole ? [this, this.whole] : [this];
    for (const activity of activities) activity.#jobs.set(job.label.id, job);
    this.#changed();
    try {
      await work(job);
    } catch (error) {
      if (job.signal.aborted) this.record({ outcome: 'cancelled', title: subject });
      else this.record({ outcome: 'failed', title: subject, detail: toFailure(error, 'finish').message }, retry);
    } finally {
      for (const activity of activities) activity.#jobs.delete(job.label.id);
      this.#changed();
    }
  }

  record(newEntry: NewEntry, retry?: Retry): void {
    const entry = { ...newEntry, id: ++lastId, canRetry: newEntry.outcome === 'failed' && retry !== undefined };
    if (entry.outcome === 'failed') this.#failures.set(entry.id, { entry, retry });
    else this.#latest = [entry, ...this.#latest.slice(0, LISTED_ENTRIES - 1)];
    this.#counts[entry.outcome] += 1;
    this.whole?.record(newEntry, retry);
    this.#changed();
  }

  /** An input cut short by Cancel is left out, since its job says so once for all of them. `aim` is the folder that it was meant for. */
  recordResult({ result, stored }: Omit<ResultReport, 'type'>, retry?: Retry, aim?: string): void {
    const title = basename(result.source) || result.source;
    if (result.outcome !== 'failed') {
      const note = result.outcome === 'duplicate' ? noteOnDuplicate(stored?.filedIn, aim) : stored && noteOn(stored);
      this.record({ outcome: result.outcome, title, itemId: result.id, filedIn: stored?.filedIn, ...note });
    } else if (result.error.code !== 'cancelled') {
      this.record({ outcome: 'failed', title, detail: result.error.message }, retry);
    }
  }

  cancel(jobId: number): void {
    this.#jobs.get(jobId)?.cancel();
  }

  /** Takes one failure, or all that can be retried, off the list. */
  takeRetries(entryId: number | null): Retry[] {
    const retries: Retry[] = [];
    for (const [id, { retry }] of this.#failures) {
      if (!retry || (entryId !== null && id !== entryId)) continue;
      retries.push(retry);
      this.#failures.delete(id);
      this.#counts.failed -= 1;
    }
    this.#changed();
    return retries;
  }

  clear(): void {
    this.#failures.clear();
    this.#latest = [];
    this.#counts = noCounts();
    this.#changed();
  }

  snapshot(): ActivitySnapshot {
    const failures = [...this.#failures.values()].slice(-LISTED_ENTRIES).map(({ entry }) => entry);
    return {
      jobs: [...this.#jobs.values()].map((job) => job.describe()),
      entries: [...failures.reverse(), ...this.#latest],
      counts: this.#counts,
    };
  }

  /** Thousands of results a second still make only a few updates. */
  #changed(): void {
    if (this.whole) this.whole.#changed();
    this.#publishing ??= setTimeout(() => {
      this.#publishing = undefined;
      this.emit('change');
    }, PUBLISH_MS);
  }
}

function noteOn({ item, childCount }: NonNullable<ResultReport['stored']>): Note {
  const caution = STATUS_NOTES[item.status] ?? (childCount > 0 ? undefined : item.warnings[0]);
  if (caution) return { detail: caution, isCaution: true };
  return childCount > 0 ? { detail: countedChildren(item, childCount) } : {};
}

/** A duplicate goes where it is aimed, unless a person has filed it already. */
function noteOnDuplicate(filedIn: string | null | undefined, aim: string | undefined): Note {
  if (!filedIn) return { detail: 'It is already in the library.' };
  return aim && !`${filedIn}/`.startsWith(`${aim}/`)
    ? { detail: `It was filed in ${filedIn} before, and has not been moved to ${aim}.`, isCaution: true }
    : { detail: `It was already in the library, and is in ${filedIn}.` };
}

function noCounts(): Record<Outcome, number> {
  return { stored: 0, duplicate: 0, failed: 0, cancelled: 0, done: 0 };
}

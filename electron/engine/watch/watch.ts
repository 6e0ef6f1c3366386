import { stat } from 'node:fs/promises';
import { IntrayError } from '../../contract/failure.ts';
import { TakenFiles } from '../catalogue/taken-files.ts';
import type { AddOptions, Ingest } from '../ingest/ingest.ts';
import { isWithin, realPathOf } from '../real-path.ts';
import type { Library } from '../storage/library.ts';
import { readError, toFailure } from '../system-errors.ts';
import { Arrivals, type Sighting, scan, type Timing } from './arrivals.ts';
import { ChangeWaiter } from './change-waiter.ts';
import { take } from './take.ts';

const DEFAULTS = { settleMs: 5000, retryMs: 10_000, pollMs: 2000 };
/** While a file settles, the folder is looked at this many times as often. */
const SETTLING_SPEED_UP = 8;
/** A look at a large folder is followed by a rest this many times as long. */
const REST_FACTOR = 5;
const GROUP_FILES = 500;

export interface WatchOptions extends Omit<AddOptions, 'sha256'>, Partial<Timing> {
  signal: AbortSignal;
  pollMs?: number;
  /** Fail if the folder is not there at the start, instead of waiting for it. */
  mustExist?: boolean;
  /** A sentence when the watching begins, meets trouble, or resumes. */
  onNotice?: (text: string, isTrouble: boolean) => void;
}

/** Stores what is in a folder and what appears there, until the signal is aborted. It never changes the folder. */
export async function watchFolder(library: Library, ingest: Ingest, path: string, given: WatchOptions): Promise<void> {
  await checkFolder(library, path).catch((error: IntrayError) => {
    if (given.mustExist || error.code === 'refused') throw error;
  });
  await new Watch(library, ingest, path, given).run();
}

class Watch {
  readonly #options: WatchOptions & typeof DEFAULTS;
  readonly #arrivals: Arrivals;
  readonly #waiter = new ChangeWaiter();
  #troubles = new Set<string>();
  #wasWatching = false;

  constructor(
    private readonly library: Library,
    private readonly ingest: Ingest,
    private readonly folder: string,
    options: WatchOptions,
  ) {
    const { settleMs = DEFAULTS.settleMs, retryMs = DEFAULTS.retryMs, pollMs = DEFAULTS.pollMs } = options;
    this.#options = { ...options, settleMs, retryMs, pollMs };
    this.#arrivals = new Arrivals(this.#options);
  }

  async run(): Promise<void> {
    const { signal, pollMs } = this.#options;
    try {
      while (!signal.aborted) {
        let restMs = pollMs;
        try {
          restMs = Math.max(pollMs / SETTLING_SPEED_UP, REST_FACTOR * (await this.#round()));
        } catch (error) {
          this.#waiter.stop();
          if (!signal.aborted) this.#announce([`${await this.#explain(error)} Intray keeps trying.`], false);
        }
        await this.#waiter.wait(restMs, this.#arrivals.isSettling ? 0 : pollMs, signal);
      }
    } finally {
      this.#waiter.stop();
    }
  }

  /** Looks at the folder and stores what is due. Resolves to how long the look took. */
  async #round(): Promise<number> {
    const troubles: string[] = [];
    const began = performance.now();
    const { folder, identity } = await checkFolder(this.library, this.folder);
    this.#waiter.listenTo(folder, identity);
    const taken = new TakenFiles(this.library.catalogue, folder);
    const fresh = await scan({
      folder,
      libraryRoot: await realPathOf(this.library.root),
      taken,
      signal: this.#options.signal,
      onUnreadable: ({ location }, error) => troubles.push(readError(error, location.toString()).message),
    });
    const ended = performance.now();
    this.#announce(troubles, true);

    const due = this.#arrivals.update(fresh, began, ended);
    while (due.length > 0 && !this.#options.signal.aborted) await this.#take(due.splice(0, GROUP_FILES), taken);
    return ended - began;
  }

  async #take(files: Sighting[], taken: TakenFiles): Promise<void> {
    let failed = files;
    try {
      const outcome = await take(this.ingest, files, taken, this.#options);
      // If the process dies before this, the next run finds them to be duplicates.
      if (outcome.done.length > 0) this.library.write(() => taken.add(outcome.done));
      failed = outcome.failed;
    } finally {
      for (const { path } of failed) this.#arrivals.postpone(path, performance.now());
    }
  }

  /** A folder that goes in the middle of a look gets the same words as at the next look, so that it is said once. */
  async #explain(error: unknown): Promise<string> {
    const cause = await checkFolder(this.library, this.folder).then(
      () => error,
      (ofFolder) => ofFolder,
    );
    return toFailure(cause, `watch ${this.folder}`).message;
  }

  /** Each trouble is said once for as long as it lasts. */
  #announce(troubles: string[], isWatching: boolean): void {
    const hasRecovered = troubles.length === 0 && this.#troubles.size > 0;
    if (isWatching && (!this.#wasWatching || hasRecovered)) this.#options.onNotice?.(`Watching ${this.folder}`, false);
    for (const text of troubles) if (!this.#troubles.has(text)) this.#options.onNotice?.(text, true);
    this.#troubles = new Set(troubles);
    this.#wasWatching = isWatching;
  }
}

async function checkFolder(library: Library, given: string): Promise<{ folder: string; identity: string }> {
  const [folder, stats] = await Promise.all([realPathOf(given), stat(given)]).catch((error) => {
    throw readError(error, given);
  });
  if (!stats.isDirectory()) throw new IntrayError('refused', `${given} is not a folder. Give the folder to watch.`);
  if (isWithin(folder, library.root)) {
    const message = `${given} is part of the library, so it cannot be watched. Choose another folder.`;
    throw new IntrayError('refused', message);
  }
  return { folder, identity: `${stats.dev} ${stats.ino}` };
}

import { CHUNK_BYTES } from '../bytes/content.ts';
import { recognise } from '../formats/recognise.ts';
import type { Library } from '../library/library.ts';
import { Backlog } from './backlog.ts';
import { type Committed, Committer, type Destination } from './committer.ts';
import { withContent } from './held.ts';
import type { Arrival } from './receive.ts';
import { discardScratch, newScratch, type Scratch } from './scratch.ts';
import type { SmallFile } from './small-file.ts';
import { type Staged, type StageJob, stage } from './stage.ts';
import type { StagePool } from './stage-pool.ts';

/** Until it is staged, an input's bytes may be in memory; until it is reported, only its text. */
const UNSTAGED = { count: 128, bytes: 16 * CHUNK_BYTES };
const UNREPORTED = { count: 1024, bytes: 128 * CHUNK_BYTES };

export interface Parcel {
  destination: Destination;
  /** The folder to file it in; by default, that of its month. */
  folder?: string;
  /** How many items it lies within. */
  depth: number;
  receive(scratch: Scratch): Promise<Arrival | SmallFile>;
  /** Called once for each parcel, in the order they were put on. It must not reject. */
  report(outcome: Promise<Committed>): Promise<void>;
}

/** Carries inputs through receiving, unpacking and committing: many at once, in bounded memory, and in order. */
export class Conveyor {
  readonly #library: Library;
  readonly #pool: StagePool;
  readonly #signal: AbortSignal | undefined;
  readonly #committer: Committer;
  readonly #unstaged = new Backlog(UNSTAGED);
  readonly #unreported = new Backlog(UNREPORTED);
  /** These two follow the newest parcel, and never reject. */
  #submitted = Promise.resolve();
  #reported = Promise.resolve();

  constructor(library: Library, pool: StagePool, signal?: AbortSignal) {
    this.#library = library;
    this.#pool = pool;
    this.#signal = signal;
    this.#committer = new Committer(library);
  }

  /** Resolves when the parcel has been received and there is room for the next. */
  async put(parcel: Parcel): Promise<void> {
    let scratch: Scratch | undefined;
    try {
      scratch = newScratch(this.#library);
      this.#carry(parcel, scratch, await parcel.receive(scratch));
    } catch (error) {
      if (scratch) discardScratch(scratch);
      this.#reportInTurn(parcel.report, Promise.reject(error), 0);
    }
    await this.#unstaged.room();
    await this.#unreported.room();
  }

  /** Resolves when every parcel has been reported. */
  async finish(): Promise<void> {
    this.#committer.windDown();
    await this.#submitted;
    this.#committer.hurry();
    await this.#reported;
  }

  #carry({ destination, folder, depth, report }: Parcel, scratch: Scratch, arrival: Arrival | SmallFile): void {
    const [size, inMemory] = 'held' in arrival ? [arrival.held.size, 'bytes' in arrival.held] : [arrival.size, false];
    const staging = this.#stage({ arrival, scratch, folder, depth }, destination);
    this.#unstaged.add(staging.catch(ignore), inMemory ? size : 0);

    // The next parcel waits for this one to join a group, but not for the group to commit.
    const turn = Promise.allSettled([staging, this.#submitted]);
    const outcome = turn.then(async ([result]): Promise<Committed> => {
      if (result.status === 'rejected') throw result.reason;
      this.#signal?.throwIfAborted();
      return 'outcome' in result.value
        ? result.value
        : this.#committer.commit({ staged: result.value, scratch, destination });
    });
    this.#submitted = turn.then(ignore);
    this.#reportInTurn(
      report,
      outcome.finally(() => discardScratch(scratch)),
      size,
    );
  }

  #reportInTurn(report: Parcel['report'], outcome: Promise<Committed>, size: number): void {
    this.#reported = Promise.allSettled([outcome, this.#reported]).then(() => report(outcome));
    this.#unreported.add(this.#reported, size);
  }

  async #stage(job: StageJob, destination: Destination): Promise<Staged | Committed> {
    const { arrival } = job;
    if ('held' in arrival) {
      const earlier = destination.findEarlier(arrival.held.sha256);
      if (earlier) return { outcome: 'duplicate', id: earlier.id };
      const { kind } = await withContent(arrival.held, (content) => recognise(content, arrival));
      if (kind !== 'message') return stage(job);
    }
    return this.#pool.run(job);
  }
}

function ignore(): void {}

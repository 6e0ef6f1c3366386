import { CHUNK_BYTES } from '../bytes/content.ts';
import { lengthOf } from '../catalogue/search/words.ts';
import { recognise } from '../formats/recognise.ts';
import type { Library } from '../storage/library.ts';
import { discardScratch, newScratch, type Scratch } from '../storage/library.ts';
import type { Submission } from './commit/committer.ts';
import { type Committed, Committer, type Destination } from './commit/committer.ts';
import { intactDuplicate, settleDuplicate } from './commit/duplicates.ts';
import type { OpenOptions } from './containers/opener.ts';
import { markIfArchive, markIfWrapper } from './containers/waiting.ts';
import type { SmallFile } from './sources/input.ts';
import type { Arrival } from './sources/receive.ts';
import { withContent } from './sources/spooled-bytes.ts';
import { type StageJob, sizeOf, stage } from './unpack/stage.ts';
import type { StagePool } from './unpack/stage-pool.ts';

/** Until it is staged, an input's bytes may be in memory; until it is reported, only its text. */
const UNSTAGED = { count: 128, bytes: 8 * CHUNK_BYTES };
const UNREPORTED = { count: 1024, bytes: 128 * CHUNK_BYTES };
const UNREPORTED_TEXT = { count: UNREPORTED.count, bytes: 8 * CHUNK_BYTES };

export interface IngestJob {
  destination: Destination;
  /** The folder to file it in; by default, that of its month. */
  folder?: string;
  /** How many items it lies within. */
  depth: number;
  receive(scratch: Scratch): Promise<Arrival | SmallFile>;
  /** As soon as it is committed, which may be long before its turn to be reported. */
  onCommit?(committed: Committed): void;
  /** Called once for each job, in the order they were put in. It must not reject. */
  report(outcome: Promise<Committed>): Promise<void>;
}

/** Carries inputs through receiving, unpacking and committing: many at once, in bounded memory, and in order. */
export class Pipeline {
  readonly #committer: Committer;
  readonly #unstaged = new Backlog(UNSTAGED);
  readonly #unreported = new Backlog(UNREPORTED);
  readonly #unreportedText = new Backlog(UNREPORTED_TEXT);
  /** These resolve when the newest job has joined a group, and has been reported. They never reject. */
  #submitted = Promise.resolve();
  #reported = Promise.resolve();

  constructor(
    private readonly library: Library,
    private readonly pool: StagePool,
    private readonly options: Pick<OpenOptions, 'signal' | 'noUnpack' | 'isCatchingUp'>,
  ) {
    this.#committer = new Committer(library, options.isCatchingUp ? 'found' : 'added');
  }

  /** Resolves when the job has been received and there is room for the next. */
  async put(job: IngestJob): Promise<void> {
    let scratch: Scratch | undefined;
    try {
      scratch = newScratch(this.library);
      this.#carry(job, scratch, await job.receive(scratch));
    } catch (error) {
      if (scratch) discardScratch(scratch);
      this.#unreported.add(this.#reportInTurn(job.report, Promise.reject(error)), 0);
    }
    await this.#unstaged.room();
    await this.#unreported.room();
    await this.#unreportedText.room();
  }

  /** Resolves when every job has been reported. */
  async finish(): Promise<void> {
    this.#committer.expectLastInputs();
    await this.#submitted;
    this.#committer.commitWaiting();
    await this.#reported;
  }

  #carry(
    { destination, folder, depth, onCommit, report }: IngestJob,
    scratch: Scratch,
    arrival: Arrival | SmallFile,
  ): void {
    // Before staging, which takes a file's bytes away.
    const unstagedBytes = unstagedBytesOf(arrival);
    const modifiedAt = destination.fields?.modifiedAt;
    const staging = this.#stage({ arrival, scratch, folder, depth, modifiedAt }, destination);
    this.#unstaged.add(staging.then(ignore, ignore), unstagedBytes);

    // The next job waits for this one to join a group, but not for the group to commit.
    const turn = Promise.allSettled([staging, this.#submitted]);
    const outcome = turn.then(async ([result]): Promise<Committed> => {
      if (result.status === 'rejected') throw result.reason;
      this.options.signal?.throwIfAborted();
      return 'outcome' in result.value ? result.value : this.#committer.commit(result.value);
    });
    const submitted = turn.then(ignore);
    this.#submitted = submitted;
    outcome.then(onCommit, ignore);
    const reported = this.#reportInTurn(
      report,
      outcome.finally(() => discardScratch(scratch)),
    );
    // While this one keeps out the next, nothing can come to share its flush.
    const hurry = (): Promise<void> => submitted.then(() => this.#committer.hurry(scratch));
    this.#unreported.add(reported, sizeOf(arrival), hurry);
    staging.then((result) => this.#unreportedText.add(reported, textBytesOf(result), hurry), ignore);
  }

  #reportInTurn(report: IngestJob['report'], outcome: Promise<Committed>): Promise<void> {
    this.#reported = Promise.allSettled([outcome, this.#reported]).then(() => report(outcome));
    return this.#reported;
  }

  async #stage(job: StageJob, destination: Destination): Promise<Submission | Committed> {
    const { arrival, scratch } = job;
    let needsThread = true;
    if ('spooled' in arrival) {
      const { size, sha256 } = arrival.spooled;
      const duplicate = await intactDuplicate(
        this.library,
        destination,
        { name: arrival.name, size, sha256 },
        this.options.signal,
      );
      if (duplicate) return duplicate;
      needsThread = (await withContent(arrival.spooled, (content) => recognise(content, arrival))).kind === 'message';
    }
    const staged = await (needsThread ? this.pool.run(job) : stage(job));
    markIfWrapper(staged.items[0]);
    if (!this.options.noUnpack) staged.items.forEach(markIfArchive);
    return settleDuplicate(this.library, { staged, scratch, destination }, this.options.signal);
  }
}

/** What is still on the disk counts a little too: it may turn out to be text, and the threads unpack all they are given. */
function unstagedBytesOf(arrival: Arrival | SmallFile): number {
  const size = sizeOf(arrival);
  const isInMemory = 'spooled' in arrival ? 'bytes' in arrival.spooled : !!arrival.bytes;
  return isInMemory ? size : Math.min(size / 4, UNSTAGED.bytes);
}

function textBytesOf(result: Submission | Committed): number {
  const items = 'staged' in result ? result.staged.items : [];
  return items.reduce((bytes, { words }) => bytes + 2 * lengthOf(words.body), 0);
}

function ignore(): void {}

/** Work under way, oldest first, with a limit on how much of it there may be. */
class Backlog {
  readonly #entries: { settled: Promise<unknown>; bytes: number; onAwaited?: () => void }[] = [];
  #bytes = 0;

  constructor(private readonly limit: { count: number; bytes: number }) {}

  add(settled: Promise<unknown>, bytes: number, onAwaited?: () => void): void {
    this.#entries.push({ settled, bytes, onAwaited });
    this.#bytes += bytes;
  }

  async room(): Promise<void> {
    while (this.#entries.length > this.limit.count || this.#bytes > this.limit.bytes) {
      const oldest = this.#entries.shift();
      oldest?.onAwaited?.();
      await oldest?.settled;
      this.#bytes -= oldest?.bytes ?? 0;
    }
  }
}

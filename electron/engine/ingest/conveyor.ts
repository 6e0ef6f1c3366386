import { CHUNK_BYTES } from '../bytes/content.ts';
import { recognise } from '../formats/recognise.ts';
import type { Library } from '../library/library.ts';
import { type Committed, Committer, type Destination, type Submission } from './committer.ts';
import { withContent } from './held.ts';
import type { Arrival } from './receive.ts';
import { discardScratch, newScratch, type Scratch } from './scratch.ts';
import { stage } from './stage.ts';
import type { StagePool } from './stage-pool.ts';

const MAX_IN_FLIGHT = 384;
const MAX_BYTES_IN_FLIGHT = 16 * CHUNK_BYTES;

export interface Parcel {
  destination: Destination;
  /** The folder to file it in; by default, that of its month. */
  folder?: string;
  /** How many items it lies within. */
  depth: number;
  receive(scratch: Scratch): Promise<Arrival>;
  /** Called once for each parcel, in the order they were put on. It must not reject. */
  report(outcome: Promise<Committed>): Promise<void>;
}

/** Carries inputs through receiving, unpacking and committing: many at once, in bounded memory, and in order. */
export class Conveyor {
  readonly #library: Library;
  readonly #pool: StagePool;
  readonly #signal: AbortSignal | undefined;
  readonly #committer: Committer;
  readonly #inFlight: { bytes: number; submitted: Promise<unknown>; reported: Promise<void> }[] = [];
  #bytesInFlight = 0;

  constructor(library: Library, pool: StagePool, signal?: AbortSignal) {
    this.#library = library;
    this.#pool = pool;
    this.#signal = signal;
    this.#committer = new Committer(library);
  }

  /** Resolves when the parcel's source has been read and there is room for the next. */
  async put(parcel: Parcel): Promise<void> {
    let scratch: Scratch | undefined;
    const received = (async () => {
      scratch = newScratch(this.#library);
      return { scratch, arrival: await parcel.receive(scratch) };
    })();
    const bytes = await received.then(({ arrival }) => arrival.held.size, zero);

    const previous = this.#inFlight.at(-1);
    const prepared = received.then(({ scratch, arrival }) => this.#prepare(parcel, scratch, arrival));
    // Wrapped, so that the next parcel waits for this one to join a group but not for the group to commit.
    const submitted = Promise.allSettled([prepared, previous?.submitted]).then(async () => {
      const ready = await prepared;
      this.#signal?.throwIfAborted();
      return { committed: 'staged' in ready ? this.#committer.commit(ready) : ready };
    });
    const outcome = submitted.then(({ committed }) => committed).finally(() => scratch && discardScratch(scratch));
    const reported = Promise.allSettled([outcome, previous?.reported]).then(() => parcel.report(outcome));

    this.#inFlight.push({ bytes, submitted, reported });
    this.#bytesInFlight += bytes;
    while (this.#inFlight.length > MAX_IN_FLIGHT || this.#bytesInFlight > MAX_BYTES_IN_FLIGHT)
      await this.#awaitOldest();
  }

  /** Resolves when every parcel has been reported. */
  async finish(): Promise<void> {
    while (this.#inFlight.length > 0) await this.#awaitOldest();
  }

  async #awaitOldest(): Promise<void> {
    const [oldest] = this.#inFlight;
    const newest = this.#inFlight.at(-1);
    // If nothing new is put on meanwhile, the open group has no one left to wait for.
    const hurry = (): void => {
      if (this.#inFlight.at(-1) === newest) this.#committer.hurry();
    };
    newest?.submitted.then(hurry, hurry);
    await oldest?.reported;
    this.#bytesInFlight -= this.#inFlight.shift()?.bytes ?? 0;
  }

  async #prepare(
    { destination, folder, depth }: Parcel,
    scratch: Scratch,
    arrival: Arrival,
  ): Promise<Submission | Committed> {
    const earlier = destination.findEarlier(arrival.held.sha256);
    if (earlier) return { outcome: 'duplicate', id: earlier.id };
    const job = { arrival, scratch, folder, depth };
    const { kind } = await withContent(arrival.held, (content) => recognise(content, arrival));
    return { staged: await (kind === 'message' ? this.#pool.run(job) : stage(job)), scratch, destination };
  }
}

function zero(): number {
  return 0;
}

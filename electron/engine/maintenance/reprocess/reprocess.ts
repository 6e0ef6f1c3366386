import { posix } from 'node:path';
import { codeOf, IntrayError } from '../../../contract/failure.ts';
import type { Item } from '../../../contract/item.ts';
import type { ReprocessResult, ReprocessSummary } from '../../../contract/reprocess.ts';
import { ReprocessQueue } from '../../catalogue/reprocess-queue.ts';
import type { Mask } from '../../catalogue/search/mask.ts';
import { Containers } from '../../ingest/containers/containers.ts';
import { type OpenOptions, secretsIn } from '../../ingest/containers/opener.ts';
import type { Staged } from '../../ingest/unpack/stage.ts';
import { StagePool } from '../../ingest/unpack/stage-pool.ts';
import type { JobOptions } from '../../job-progress.ts';
import { makeDurable } from '../../storage/flush.ts';
import { discardScratch, type Library, newScratch, type Scratch, type Write } from '../../storage/library.ts';
import { damagedAmong } from '../../storage/repair.ts';
import { toFailure } from '../../system-errors.ts';
import { readPendingText } from '../../text/read-pending.ts';
import { type Pair, pairParts } from './pair-parts.ts';
import { recutMailbox } from './recut-mailbox.ts';
import { type Updated, updateItems } from './update-items.ts';

/** Search misses an item's text until that has been read again, so it is not left for the end. */
const TEXT_EVERY_ITEMS = 2000;
/** Any other item would fail in the same way. */
const ENDS_THE_RUN = /^(ENOSPC|EDQUOT|EROFS|SQLITE_)/;

export interface ReprocessOptions extends OpenOptions, Pick<JobOptions, 'untilRead'> {
  /** Left out, the outdated items. */
  chosen?: Mask;
  signal: AbortSignal;
  onResult(result: ReprocessResult): void;
}

/** One stored file, read by today's readers. */
interface Reading {
  item: Item;
  scratch: Scratch;
  staged: Staged;
  /** Whether its parts are written in `scratch`, as they are only if one of them is new. */
  hasFiles: boolean;
  /** How many items lay in its tree. */
  sizeBefore: number;
}

/** Reads stored items again. Ids, paths and files stay. An item leaves the queue last, so a kill only repeats work. */
export async function reprocess(library: Library, options: ReprocessOptions): Promise<ReprocessSummary> {
  const pool = new StagePool();
  return new ReprocessRun(library, pool, options).run().finally(() => pool.close());
}

class ReprocessRun {
  readonly #queue: ReprocessQueue;
  /** Those of the batch under way. */
  readonly #failures: { item: Item; error: unknown }[] = [];
  readonly #counts = { added: 0, failed: 0 };

  constructor(
    private readonly library: Library,
    private readonly pool: StagePool,
    private readonly options: ReprocessOptions,
  ) {
    this.#queue = new ReprocessQueue(library.catalogue, options.chosen);
  }

  async run(): Promise<ReprocessSummary> {
    const { signal, onProgress, untilRead } = this.options;
    const queue = this.#queue;
    const report = (): void =>
      onProgress?.({ source: 'the library', unit: 'files', done: queue.done, total: queue.total });
    let textReadAt = 0;
    for (const batch of queue.batches()) {
      await untilRead?.();
      signal.throwIfAborted();
      report();
      await this.#take(batch.map((item) => ({ item, scratch: newScratch(this.library) })));
      if (queue.done - textReadAt < TEXT_EVERY_ITEMS) continue;
      await readPendingText(this.library, { signal });
      textReadAt = queue.done;
    }
    report();
    await readPendingText(this.library, { signal, onProgress });
    signal.throwIfAborted();
    return { read: queue.total - this.#counts.failed, ...this.#counts };
  }

  async #take(batch: Pick<Reading, 'item' | 'scratch'>[]): Promise<void> {
    const readings: Reading[] = [];
    try {
      const outcomes = await Promise.allSettled(batch.map(({ item, scratch }) => this.#read(item, scratch)));
      for (const [place, { item }] of batch.entries()) {
        const outcome = outcomes[place];
        if (outcome?.status === 'fulfilled') readings.push(outcome.value);
        else this.#fail(item, outcome?.reason);
      }
      for (const [reading, updated] of this.#commit(readings)) {
        await this.#finish(reading, updated).catch((error) => this.#fail(reading.item, error));
      }
      this.#reportFailures();
    } finally {
      for (const { scratch } of batch) discardScratch(scratch);
    }
  }

  async #read(item: Item, scratch: Scratch): Promise<Reading> {
    const { library, pool } = this;
    const { name, mediaType, size, sha256 } = item;
    const arrival = { name, mediaType, spooled: { path: library.fileOf(item), size, sha256 } };
    if ((await damagedAmong(library, [item], this.options.signal)).length > 0) {
      const message = `${item.path} is not what was stored, so it was not read again. Import a backup, or add its source again.`;
      throw new IntrayError('damaged', message);
    }
    const job = { arrival, scratch, depth: library.items.depthBelow(item) - 1 };
    const staged = await pool.run({ ...job, writes: 'nothing' });
    const reading = { item, scratch, staged, hasFiles: false, sizeBefore: library.items.treeSize(item.id) };
    checkNotWorse(item, staged);
    if (this.#pairsOf(reading).every(({ stored }) => stored)) return reading;

    const written = { ...reading, staged: await pool.run({ ...job, writes: 'parts' }), hasFiles: true };
    checkNotWorse(item, written.staged);
    const fresh = this.#pairsOf(written).filter(({ stored }) => !stored);
    const files = fresh.map(({ read }) => library.absolute(posix.join(scratch.entry, read.item.path)));
    await makeDurable({ files, folders: [] });
    return written;
  }

  /** Empty if it has been removed or edited meanwhile. */
  #pairsOf({ item, staged }: Reading): Pair[] {
    const entry = this.library.items.entryOf(item.id);
    return entry?.item.sha256 === item.sha256 && !entry.trashedWith ? pairParts(this.library, entry, staged.items) : [];
  }

  /** All in one write, or else each alone, so that only the faulty one fails. */
  #commit(readings: Reading[]): [Reading, Updated][] {
    try {
      return this.library.write((write) => readings.map((reading) => [reading, this.#update(reading, write)]));
    } catch (error) {
      const [first] = readings;
      if (!first || ENDS_THE_RUN.test(codeOf(error))) throw error;
      if (readings.length > 1) return readings.flatMap((reading) => this.#commit([reading]));
      this.#fail(first.item, error);
      return [];
    }
  }

  #update(reading: Reading, write: Write): Updated {
    const { item, scratch, hasFiles } = reading;
    const pairs = this.#pairsOf(reading).filter(({ stored }) => stored || hasFiles);
    const updated = updateItems(this.library, write, pairs, { scratch, noUnpack: this.options.noUnpack });
    if (pairs.length > 0) write.writer.note(updated.hasChanged ? 'reprocessed' : 'indexed', item.id);
    for (const { id } of updated.items) if (id !== item.id) this.#queue.finish(id);
    if (!this.#hasMoreToOpen(updated)) this.#queue.finish(item.id);
    return updated;
  }

  #hasMoreToOpen({ items }: Updated): boolean {
    const hasKeys = secretsIn(this.options).length > 0;
    return items.some(
      ({ id, kind, status }) =>
        kind === 'mailbox' ||
        (status === 'locked' ? hasKeys : status !== 'ok' && this.library.items.factsOf(id).unfinished),
    );
  }

  async #finish({ item: { id, name, path }, sizeBefore }: Reading, updated: Updated): Promise<void> {
    const { library, options } = this;
    if (this.#hasMoreToOpen(updated)) {
      for (const item of updated.items) if (item.kind === 'mailbox') await recutMailbox(library, item, options.signal);
      await new Containers(library, this.pool, name, { ...options, isCatchingUp: true }).openAllIn(id);
      library.write(() => this.#queue.finish(id));
    }
    const added = Math.max(0, library.items.treeSize(id) - sizeBefore);
    this.#counts.added += added;
    if (updated.hasChanged || added > 0) options.onResult({ id, outcome: 'updated', path, added });
  }

  #fail(item: Item, error: unknown): void {
    this.options.signal.throwIfAborted();
    if (ENDS_THE_RUN.test(codeOf(error))) throw error;
    this.#failures.push({ item, error });
  }

  /** They leave the queue all the same, or the window would offer them for ever. `verify` goes on naming a lost file. */
  #reportFailures(): void {
    const failures = this.#failures.splice(0);
    if (failures.length === 0) return;
    this.library.write(() => {
      for (const { item } of failures) this.#queue.finish(item.id);
    });
    this.#counts.failed += failures.length;
    for (const { item, error } of failures) {
      const { id, name, path } = item;
      this.options.onResult({ id, outcome: 'failed', path, error: toFailure(error, `read ${name} again`) });
    }
  }
}

/** A reader that ran out of memory or time gives a message with nothing in it, which must not replace a good one. */
function checkNotWorse({ path, subject, from, date }: Item, { items: [{ item, words }] }: Staged): void {
  if (words.message || !(subject || from || date)) return;
  throw new IntrayError(
    'damaged',
    [`${path} could not be read again, so it stays as it was.`, ...item.warnings].join(' '),
  );
}

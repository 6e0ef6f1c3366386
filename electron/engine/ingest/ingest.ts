import type { Filing } from '../../contract/filing.ts';
import type { Item } from '../../contract/item.ts';
import type { AddResult } from '../../contract/operations.ts';
import type { Secret } from '../crypto/secret.ts';
import { LIMITS } from '../limits.ts';
import type { Library } from '../storage/library.ts';
import { damagedAmong } from '../storage/repair.ts';
import { toFailure } from '../system-errors.ts';
import type { Committed, Destination } from './commit/committer.ts';
import { fileDuplicate, folderFor } from './filing.ts';
import { MailboxFiller } from './mailbox.ts';
import { type IngestJob, Pipeline } from './pipeline.ts';
import type { Input } from './sources/input.ts';
import { type ReceiveOptions, receive } from './sources/receive.ts';
import { checkUnlockable, fittingSecret, type Secrets, unlockJob } from './unlock.ts';
import { StagePool } from './unpack/stage-pool.ts';

export interface IngestOptions extends ReceiveOptions, Secrets {}

/** The folder and the tags are those that `checkedFiling` gave. */
export interface AddOptions extends IngestOptions, Filing {
  /** Before any byte of the input is read. */
  onStart?: (source: string) => void;
  /** Once for each input that started, in their order, and for a stored one only when it is durable. */
  onResult: (result: AddResult) => void;
}

/** Stores inputs in a library. Several calls may run at once. */
export class Ingest {
  readonly #pool = new StagePool();

  constructor(private readonly library: Library) {}

  /** One input's failure never stops the rest. Cancelling fails those under way and starts no more. */
  async add(inputs: Iterable<Input> | AsyncIterable<Input>, options: AddOptions): Promise<void> {
    const { tags = [] } = options;
    const pipeline = new Pipeline(this.library, this.#pool, options.signal);
    const { items } = this.library;
    const destination: Destination = { parentId: null, findEarlier: items.inputsLike.bind(items) };
    try {
      for await (const input of inputs) {
        if (options.signal?.aborted) break;
        options.onStart?.(input.source);
        const folder = folderFor(input, options);
        const fields = { tags, sourcePath: input.sourcePath ?? null, modifiedAt: input.modifiedAt?.toJSON() ?? null };
        const filed = (committed: Committed): Committed => {
          if (!committed.items) fileDuplicate(this.library, committed.id, folder, tags);
          return committed;
        };
        await pipeline.put({
          destination: { ...destination, fields },
          folder,
          depth: 0,
          receive: (scratch) => receive(input, scratch, options),
          report: async (outcome) =>
            options.onResult(await this.#resultOf(input.source, `store ${input.name}`, outcome.then(filed), options)),
        });
      }
    } finally {
      await pipeline.finish();
    }
  }

  /** Decrypts a stored blob. The result's id is the plaintext's. */
  unlock(id: string, secret: Secret, options: IngestOptions = {}): Promise<AddResult> {
    const outcome = (async () => {
      const blob = this.library.items.get(id);
      checkUnlockable(this.library, blob);
      return this.#storeOne(unlockJob(this.library, blob, secret, options), options);
    })();
    return this.#resultOf(id, `unlock ${this.library.items.find(id)?.name}`, outcome, { ...options, secret });
  }

  close(): Promise<void> {
    return this.#pool.close();
  }

  async #resultOf(source: string, verb: string, work: Promise<Committed>, options: IngestOptions): Promise<AddResult> {
    try {
      const committed = await work;
      const continued = await this.#openContainers(source, committed, options);
      return { source, outcome: continued ? 'stored' : committed.outcome, id: committed.id };
    } catch (error) {
      return { source, outcome: 'failed', error: toFailure(error, verb) };
    }
  }

  /**
   * Mailboxes and blobs are opened once they are safely stored, and so is whatever comes out of them. For a duplicate,
   * that continues an interrupted run and puts back what was lost. Resolves to whether it did either.
   */
  async #openContainers(source: string, committed: Committed, options: IngestOptions): Promise<boolean> {
    const library = this.library;
    const hasSecrets = Boolean(options.secret ?? options.rememberedSecrets?.length);
    const mayOpen = ({ kind }: Item): boolean => kind === 'mailbox' || hasSecrets;
    if (committed.items?.some((item) => item.status !== 'ok' && mayOpen(item)) === false) return false;

    // The hash, if one was given, is the input's alone.
    const inner = { signal: options.signal, onProgress: options.onProgress };
    const tried = new Set<string>();
    const next = (): Item[] =>
      library.items.containersIn(committed.id).filter((item) => mayOpen(item) && !tried.has(item.id));
    let continued = false;
    for (let round = next(); round.length > 0; round = next()) {
      for (const item of round) {
        tried.add(item.id);
        const damaged = await this.#damagedChildren(item, options);
        if (damaged.size === 0 && item.status !== 'locked' && !library.items.factsOf(item.id).unfinished) continue;
        if (item.kind === 'mailbox') {
          await new MailboxFiller(library, this.#pool, item, inner).fill(source, damaged);
          continued = true;
        } else if (library.items.depthBelow(item) <= LIMITS.nesting) {
          const secret = await fittingSecret(library, item, options);
          if (secret) await this.#storeOne(unlockJob(library, item, secret, inner), inner);
          continued ||= Boolean(secret) && damaged.size > 0;
        }
      }
    }
    return continued;
  }

  async #damagedChildren({ id }: Item, { signal }: IngestOptions): Promise<Set<string>> {
    const { items } = this.library;
    const damaged = new Set<string>();
    for (const child of items.childrenOf(id)) {
      if ((await damagedAmong(this.library, items.partsOf(child.id), signal)).length > 0) damaged.add(child.id);
    }
    return damaged;
  }

  #storeOne(job: Omit<IngestJob, 'report'>, { signal }: IngestOptions): Promise<Committed> {
    const pipeline = new Pipeline(this.library, this.#pool, signal);
    return new Promise((resolve, reject) => {
      pipeline
        .put({ ...job, report: async (outcome) => resolve(outcome) })
        .then(() => pipeline.finish())
        .catch(reject);
    });
  }
}

import { statSync } from 'node:fs';
import type { Item } from '../../contract/item.ts';
import type { AddResult } from '../../contract/result.ts';
import type { Secret } from '../crypto/secret.ts';
import { depthWithin } from '../filing/folder-within.ts';
import { LIMITS } from '../limits.ts';
import type { Library } from '../storage/library.ts';
import { toFailure } from '../system-errors.ts';
import { announceStored } from '../webhooks/announce.ts';
import type { Committed, Destination } from './commit/committer.ts';
import { MailboxFiller } from './mailbox.ts';
import { type IngestJob, Pipeline } from './pipeline.ts';
import type { Input } from './sources/input.ts';
import { type ReceiveOptions, receive } from './sources/receive.ts';
import { checkUnlockable, fittingSecret, type Secrets, unlockJob } from './unlock.ts';
import { StagePool } from './unpack/stage-pool.ts';

export interface IngestOptions extends ReceiveOptions, Secrets {}

export interface AddOptions extends IngestOptions {
  /** Before any byte of the input is read. */
  onStart?: (source: string) => void;
  /** Once for each input that started, in their order, and for a stored one only when it is durable. */
  onResult: (result: AddResult) => void;
}

/** Stores inputs in a library. Several calls may run at once. */
export class Ingest {
  readonly #library: Library;
  readonly #pool = new StagePool();

  constructor(library: Library) {
    this.#library = library;
  }

  /** One input's failure never stops the rest. Cancelling fails those under way and starts no more. */
  async add(inputs: Iterable<Input> | AsyncIterable<Input>, options: AddOptions): Promise<void> {
    const pipeline = new Pipeline(this.#library, this.#pool, options.signal);
    const destination: Destination = {
      parentId: null,
      findEarlier: (sha256, fingerprint = null, unmoved) =>
        this.#library.items
          .inputsLike(sha256, fingerprint)
          .find((item) => unmoved?.has(item.id) || this.#isStillThere(item)),
      // A mailbox is announced once its messages are in.
      alongside: (id) => {
        if (!this.#library.items.factsOf(id).unfinished) announceStored(this.#library, id);
      },
    };
    try {
      for await (const input of inputs) {
        if (options.signal?.aborted) break;
        options.onStart?.(input.source);
        await pipeline.put({
          destination,
          depth: 0,
          receive: (scratch) => receive(input, scratch, options),
          report: async (outcome) =>
            options.onResult(await this.#resultOf(input.source, `store ${input.name}`, outcome, options)),
        });
      }
    } finally {
      await pipeline.finish();
    }
  }

  /** Decrypts a stored blob. The result's id is the plaintext's. */
  unlock(id: string, secret: Secret, options: IngestOptions = {}): Promise<AddResult> {
    const outcome = (async () => {
      const blob = this.#library.items.get(id);
      checkUnlockable(this.#library, blob);
      return this.#storeOne(unlockJob(this.#library, blob, secret, options), options);
    })();
    return this.#resultOf(id, `unlock ${this.#library.items.find(id)?.name}`, outcome, { ...options, secret });
  }

  close(): Promise<void> {
    return this.#pool.close();
  }

  async #resultOf(
    source: string,
    action: string,
    outcome: Promise<Committed>,
    options: IngestOptions,
  ): Promise<AddResult> {
    try {
      const committed = await outcome;
      const continued = await this.#openContainers(source, committed, options);
      return { source, outcome: continued ? 'stored' : committed.outcome, id: committed.id };
    } catch (error) {
      return { source, outcome: 'failed', error: toFailure(error, action) };
    }
  }

  /**
   * Mailboxes and blobs are opened once they are safely stored, and so is whatever comes out of them. That also
   * continues a duplicate whose first run was interrupted. Resolves to whether a mailbox was read.
   */
  async #openContainers(source: string, committed: Committed, options: IngestOptions): Promise<boolean> {
    const { items } = this.#library;
    const hasSecrets = Boolean(options.secret ?? options.rememberedSecrets?.length);
    const mayOpen = (item: Item): boolean => (item.status === 'locked' ? hasSecrets : item.kind === 'mailbox');
    if (committed.outcome === 'stored' && !committed.items.some(mayOpen)) return false;

    // The hash, if one was given, is the input's alone.
    const inner = { signal: options.signal, onProgress: options.onProgress };
    const tried = new Set<string>();
    const next = (): Item[] => items.unopenedIn(committed.id).filter((item) => mayOpen(item) && !tried.has(item.id));
    let readMailbox = false;
    for (let round = next(); round.length > 0; round = next()) {
      for (const item of round) {
        tried.add(item.id);
        if (item.kind === 'mailbox') {
          await new MailboxFiller(this.#library, this.#pool, item, inner).fill(source);
          readMailbox = true;
        } else if (depthWithin(this.#library, item) <= LIMITS.nesting) {
          const secret = await fittingSecret(this.#library, item, options);
          if (secret) await this.#storeOne(unlockJob(this.#library, item, secret, inner), inner);
        }
      }
    }
    return readMailbox;
  }

  #storeOne(job: Omit<IngestJob, 'report'>, { signal }: IngestOptions): Promise<Committed> {
    const pipeline = new Pipeline(this.#library, this.#pool, signal);
    return new Promise((resolve, reject) => {
      pipeline
        .put({ ...job, report: async (outcome) => resolve(outcome) })
        .then(() => pipeline.finish())
        .catch(reject);
    });
  }

  /** An item whose file staff have deleted or overwritten must not turn a good copy away. */
  #isStillThere(item: Item): boolean {
    return statSync(this.#library.absolute(item.path), { throwIfNoEntry: false })?.size === item.size;
  }
}

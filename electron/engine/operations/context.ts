import { homedir } from 'node:os';
import { join } from 'node:path';
import type { AddResult, InputOf, OperationName, OperationReport, OutputOf } from '../../contract/operations.ts';
import type { Progress } from '../../contract/progress.ts';
import type { Chunks } from '../bytes/content.ts';
import { attachmentCountOf } from '../catalogue/mail/plumbing.ts';
import type { Ingest } from '../ingest/ingest.ts';
import type { JobOptions } from '../job-progress.ts';
import { Library } from '../storage/library.ts';

export interface RunOptions {
  readonly signal?: AbortSignal;
  onReport?(report: OperationReport): void;
  untilRead?: JobOptions['untilRead'];
  /** The bytes that come with the call, if any. */
  input?: Chunks;
}

export type Handlers = {
  [N in OperationName]: (argument: InputOf<N>, context: Context) => OutputOf<N> | Promise<OutputOf<N>>;
};

/** What the operations of one engine share. Each part is made on first use. */
export class Shared {
  readonly root: string;
  /** Nobody named the folder, so it cannot be mistyped. */
  readonly isDefault: boolean;
  /** How many operations are storing something. No background reading starts meanwhile. */
  storing = 0;
  /** How many operations someone is waiting for. No scan is read in the background meanwhile. */
  jobs = 0;
  #library: Library | undefined;
  #ingest: Promise<Ingest> | undefined;

  constructor(root = process.env.INTRAY_LIBRARY) {
    // In the home folder, because Documents is often synced to a cloud.
    this.root = root || join(homedir(), 'Intray');
    this.isDefault = !root;
  }

  library({ create = false } = {}): Library {
    this.#library ??= Library.open(this.root, { mustExist: !create });
    return this.#library;
  }

  ingest(): Promise<Ingest> {
    const library = this.library();
    this.#ingest ??= import('../ingest/ingest.ts').then(({ Ingest }) => new Ingest(library));
    return this.#ingest;
  }

  async close(): Promise<void> {
    await (await this.#ingest)?.close();
    this.#library?.close();
  }
}

/** What a handler works with. */
export class Context {
  constructor(
    readonly shared: Shared,
    private readonly options: RunOptions,
  ) {}

  /** Fails if there is none. An operation that may create one asks `shared` for it. */
  get library(): Library {
    return this.shared.library();
  }

  get signal(): AbortSignal {
    return this.options.signal ?? new AbortController().signal;
  }

  /** For a long job. */
  get job(): JobOptions & { signal: AbortSignal } {
    return { signal: this.signal, onProgress: this.onProgress, untilRead: this.options.untilRead };
  }

  get input(): Chunks {
    if (!this.options.input) throw new Error('No bytes came with the call');
    return this.options.input;
  }

  readonly report = (report: OperationReport): void => this.options.onReport?.(report);

  readonly onProgress = (progress: Progress): void => this.report({ type: 'progress', progress });

  readonly onResult = (result: AddResult): void => {
    const { catalogue, items } = this.library;
    const stored = catalogue.snapshot(() => {
      const item = result.outcome === 'failed' ? undefined : items.find(result.id);
      if (!item) return undefined;
      return { item, filedIn: catalogue.folders.filedIn(item.id), childCount: attachmentCountOf(catalogue, item.id) };
    });
    this.report({ type: 'result', result, stored });
  };

  async whileStoring<T>(work: () => Promise<T>): Promise<T> {
    this.shared.storing += 1;
    return work().finally(() => {
      this.shared.storing -= 1;
    });
  }
}

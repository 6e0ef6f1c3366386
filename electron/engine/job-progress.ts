import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Progress } from '../contract/progress.ts';

const TURN_MS = 15;
const REPORT_MS = 100;

export interface JobOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Resolves when the caller has taken what was reported so far, which would otherwise pile up in memory. */
  untilRead?: () => Promise<unknown>;
}

/** Paces a long job that is mostly synchronous: reports progress, notices a cancel, and lets other work have a turn. */
export class JobProgress {
  #total: number | null = null;
  #done = 0;
  #turnEnds = 0;
  #nextReport = 0;

  constructor(
    private readonly source: string,
    private readonly options: JobOptions,
  ) {}

  /** For work that nobody watches, such as a query. */
  static unreported(signal?: AbortSignal): JobProgress {
    return new JobProgress('', { signal });
  }

  /** Starts counting bytes from nought. */
  start(total: number): void {
    this.#total = total;
    this.#done = 0;
    this.#nextReport = 0;
  }

  /** The same with the total of some files, which may take a while to add up. */
  async startOn(files: Iterable<{ size: number }>): Promise<void> {
    let total = 0;
    for (const { size } of files) {
      total += size;
      await this.advance();
    }
    this.start(total);
  }

  async advance(bytes = 0): Promise<void> {
    this.#done += bytes;
    const now = performance.now();
    if (this.#total !== null && (now >= this.#nextReport || (bytes > 0 && this.#done === this.#total))) {
      this.#nextReport = now + REPORT_MS;
      this.options.onProgress?.({ source: this.source, unit: 'bytes', done: this.#done, total: this.#total });
    }
    if (now >= this.#turnEnds) {
      await nextTurn();
      await this.options.untilRead?.();
      this.#turnEnds = performance.now() + TURN_MS;
    }
    this.options.signal?.throwIfAborted();
  }
}

import { revisionOf } from '../engine/catalogue/changes.ts';
import type { Library } from '../engine/storage/library.ts';
import { toFailure } from '../engine/system-errors.ts';
import { readPendingText } from '../engine/text/read-pending.ts';
import { deliverInBackground } from '../engine/webhooks/background.ts';
import type { EngineEvent } from '../main/engine-protocol.ts';

const POLL_MS = 500;

/** What the engine does unasked: it notices changes, whoever makes them, reads text and sends webhooks. */
export class Background {
  readonly #library: Library;
  readonly #emit: (event: EngineEvent) => void;
  readonly #controller = new AbortController();
  readonly #timer: NodeJS.Timeout;
  #version: string;
  /** Set from the start on. */
  #delivering: Promise<void> | undefined;
  #jobs = 0;
  #mayHaveText = true;
  #reading: Promise<void> | undefined;

  constructor(library: Library, emit: (event: EngineEvent) => void) {
    this.#library = library;
    this.#emit = emit;
    this.#version = this.#readVersion();
    this.#timer = setInterval(() => this.#poll(), POLL_MS);
  }

  start(): void {
    this.#delivering ??= deliverInBackground(this.#library, { signal: this.#controller.signal });
  }

  /** Storing comes first: no new reading starts until `job` is over. */
  async yieldTo(job: () => Promise<void>): Promise<void> {
    this.#jobs += 1;
    try {
      await job();
    } finally {
      this.#jobs -= 1;
      this.#noticeChange();
    }
  }

  async stop(): Promise<void> {
    clearInterval(this.#timer);
    this.#controller.abort();
    await Promise.all([this.#reading, this.#delivering]);
  }

  #poll(): void {
    this.#noticeChange();
    if (!this.#delivering || !this.#mayHaveText || this.#jobs > 0 || this.#reading) return;
    this.#mayHaveText = false;
    this.#reading = readPendingText(this.#library, { signal: this.#controller.signal }).then(
      () => {
        this.#reading = undefined;
      },
      // Still counting as under way, it is not tried, and reported, again and again.
      (error) => this.#emit({ type: 'warning', text: toFailure(error, 'read the text of attachments').message }),
    );
  }

  #noticeChange(): void {
    const version = this.#readVersion();
    if (version === this.#version) return;
    this.#version = version;
    this.#mayHaveText = true;
    this.#emit({ type: 'changed' });
  }

  /** The first half moves with other processes' commits, the second with this one's. */
  #readVersion(): string {
    try {
      return revisionOf(this.#library.catalogue);
    } catch {
      // That is a change too. The page asks again, and is told what is wrong.
      return 'unreadable';
    }
  }
}

import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { distPath } from '../locations.ts';
import { logged } from '../log.ts';
import type { TextResult } from './read-text.ts';
import type { TextFile } from './text-sink.ts';
import { byteLimit, type TextLimits, timeLimit } from './text-sink.ts';

/** A reader that sees its time is up keeps what it has, so it gets a moment to hand that over. */
const GRACE_MS = 2000;
const WATCH_INTERVAL_MS = 50;

/** The thread was ended, and its text is lost. Without a limit, it died by itself. */
export interface Stopped {
  outcome: 'hung' | 'died';
  limit?: string;
}

/** The worker that reads text, watched from outside and replaced when it has to be ended. */
export class TextThread {
  #worker: Worker | undefined;

  constructor(private readonly limits: TextLimits) {}

  /** Rejects if the worker cannot start, so that no file is blamed for that. */
  async start(): Promise<Worker> {
    if (this.#worker) return this.#worker;
    // Parsers print warnings, and stdout belongs to --json.
    const worker = new Worker(distPath('text.worker.cjs'), { workerData: this.limits, stdout: true, stderr: true });
    worker.stdout.resume();
    worker.stderr.resume();
    worker.on('error', logged('the text thread crashed'));
    worker.on('exit', () => {
      if (this.#worker === worker) this.#worker = undefined;
    });
    await once(worker, 'message');
    this.#worker = worker;
    return worker;
  }

  async read(file: TextFile, signal?: AbortSignal): Promise<TextResult | Stopped> {
    const worker = await this.start();
    if (signal?.aborted) return { outcome: 'unavailable' };
    const { milliseconds, memoryBytes } = this.limits;
    const deadline = performance.now() + milliseconds + GRACE_MS;
    // A worker's own resourceLimits would not count buffers, which is where a bomb unfolds.
    let leastMemory = process.memoryUsage.rss();
    const growth = (): number => {
      const memory = process.memoryUsage.rss();
      leastMemory = Math.min(leastMemory, memory);
      return memory - leastMemory;
    };

    return new Promise((resolve) => {
      const finish = (result: TextResult | Stopped): void => {
        stopWatching();
        resolve(result);
      };
      const end = (result: TextResult | Stopped): void => {
        stopWatching();
        resolve(this.stop().then(() => result));
      };
      const died = (): void => end({ outcome: 'died' });
      const watch = setInterval(() => {
        if (signal?.aborted) end({ outcome: 'unavailable' });
        else if (performance.now() > deadline) end({ outcome: 'hung', limit: timeLimit(milliseconds) });
        else if (growth() > memoryBytes) end({ outcome: 'died', limit: byteLimit(memoryBytes, 'memory') });
      }, WATCH_INTERVAL_MS);
      const stopWatching = (): void => {
        clearInterval(watch);
        worker.off('message', finish).off('exit', died);
      };
      worker.on('message', finish).on('exit', died).postMessage(file);
    });
  }

  async stop(): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    await worker?.terminate();
  }
}

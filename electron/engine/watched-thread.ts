import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { distPath } from './locations.ts';
import { logged } from './log.ts';
import { WORKER_LIMITS } from './v8-tuning.ts';

const WATCH_INTERVAL_MS = 50;

export interface JobLimits {
  milliseconds: number;
  /** How far the process may grow during the job. */
  memoryBytes: number;
}

/** Without a reply, the thread was ended or died by itself. */
export type JobEnd<Reply> = { reply: Reply } | { stoppedBy: 'time' | 'memory' | 'crash' | 'signal' };

/**
 * A worker that is watched from outside, and replaced when it has to be ended. It posts one message when it is ready,
 * and then one for each job. Give it one job at a time.
 */
export class WatchedThread<Job, Reply> {
  #worker: Worker | undefined;

  constructor(
    private readonly file: string,
    private readonly workerData?: unknown,
  ) {}

  /** Rejects if the worker cannot start, so that no job is blamed for that. */
  async start(): Promise<Worker> {
    if (this.#worker) return this.#worker;
    // Parsers print warnings, and stdout belongs to the results.
    const worker = new Worker(distPath(this.file), {
      workerData: this.workerData,
      stdout: true,
      stderr: true,
      resourceLimits: WORKER_LIMITS,
    });
    worker.stdout.resume();
    worker.stderr.resume();
    worker.on('error', logged('a watched thread crashed'));
    worker.on('exit', () => {
      if (this.#worker === worker) this.#worker = undefined;
    });
    await once(worker, 'message');
    this.#worker = worker;
    return worker;
  }

  async run(job: Job, { milliseconds, memoryBytes }: JobLimits, signal?: AbortSignal): Promise<JobEnd<Reply>> {
    const worker = await this.start();
    if (signal?.aborted) return { stoppedBy: 'signal' };
    const deadline = performance.now() + milliseconds;
    // A worker's own resourceLimits would not count buffers, which is where a bomb unfolds.
    let leastMemory = process.memoryUsage.rss();
    const growth = (): number => {
      const memory = process.memoryUsage.rss();
      leastMemory = Math.min(leastMemory, memory);
      return memory - leastMemory;
    };

    return new Promise((resolve) => {
      const finish = (reply: Reply): void => {
        stopWatching();
        resolve({ reply });
      };
      const end = (stoppedBy: 'time' | 'memory' | 'crash' | 'signal'): void => {
        stopWatching();
        resolve(this.stop().then(() => ({ stoppedBy })));
      };
      const died = (): void => end('crash');
      const watch = setInterval(() => {
        if (signal?.aborted) end('signal');
        else if (performance.now() > deadline) end('time');
        else if (growth() > memoryBytes) end('memory');
      }, WATCH_INTERVAL_MS);
      const stopWatching = (): void => {
        clearInterval(watch);
        worker.off('message', finish).off('exit', died);
      };
      worker.on('message', finish).on('exit', died).postMessage(job);
    });
  }

  async stop(): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    await worker?.terminate();
  }
}

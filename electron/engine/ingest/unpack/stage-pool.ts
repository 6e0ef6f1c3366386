import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { type FailureCode, IntrayError, messageOf } from '../../../contract/failure.ts';
import { distPath } from '../../locations.ts';
import { log } from '../../log.ts';
import { discard } from '../../storage/staging.ts';
import { LARGE_BATCH, tuneForLargeBatch, UNPACKING_LIMITS } from '../../v8-tuning.ts';
import { type Staged, type StageJob, sizeOf, stage } from './stage.ts';
import { keptWhole } from './unpack.ts';

export type StageReply = { staged: Staged } | { code: string; message: string; isExplained: boolean };

/**
 * One core is left for committing, flushing and compiling: on two cores a second thread only adds work. Committing takes
 * half as long as unpacking, so a third thread would mostly add memory.
 */
const MAX_THREADS = Math.max(1, Math.min(2, availableParallelism() - 1));
/** Another thread starts only when this many jobs are waiting on each one. */
const BACKLOG = 8;
/** This much mail grows a thread as a large batch does, however few the messages. */
const LARGE_BATCH_BYTES = 8 * 2 ** 20;

/** Only ends a hang. Readers bound their own work, and a real message needs far less. */
function defaultTimeLimit({ arrival }: StageJob): number {
  return 120_000 + sizeOf(arrival) / 1000;
}

type TimeLimit = (job: StageJob) => number;

interface Task {
  job: StageJob;
  resolve(staged: Staged | Promise<Staged>): void;
  reject(error: unknown): void;
}

/** Unpacks messages on other threads: it uses every core, and a parser that hangs or dies costs only its thread. */
export class StagePool {
  readonly #threads = new Set<Thread>();
  #given = { jobs: 0, bytes: 0 };

  constructor(private readonly timeLimit: TimeLimit = defaultTimeLimit) {}

  run(job: StageJob): Promise<Staged> {
    this.#given.bytes += sizeOf(job.arrival);
    if (++this.#given.jobs === LARGE_BATCH) tuneForLargeBatch();
    return new Promise((resolve, reject) =>
      this.#leastBusy().give({ job: { mayUseLibraries: true, ...job }, resolve, reject }),
    );
  }

  /** After a large batch, ends the idle threads: they have grown, and reading the text needs that memory next. */
  async shrink(): Promise<void> {
    if (this.#given.jobs < LARGE_BATCH && this.#given.bytes < LARGE_BATCH_BYTES) return;
    this.#given = { jobs: 0, bytes: 0 };
    const idle = [...this.#threads].filter(({ tasks }) => tasks.length === 0);
    for (const thread of idle) this.#threads.delete(thread);
    await Promise.all(idle.map((thread) => thread.stop()));
  }

  async close(): Promise<void> {
    await Promise.all([...this.#threads].map((thread) => thread.stop()));
  }

  #leastBusy(): Thread {
    const [best] = [...this.#threads].sort((first, second) => first.tasks.length - second.tasks.length);
    if (best && (best.tasks.length < BACKLOG || this.#threads.size === MAX_THREADS)) return best;
    const thread: Thread = new Thread(this.timeLimit, (cause) => this.#replace(thread, cause));
    this.#threads.add(thread);
    return thread;
  }

  #replace(thread: Thread, cause: string): void {
    this.#threads.delete(thread);
    const [current, ...others] = thread.tasks;
    for (const task of others) this.#leastBusy().give(task);
    if (!current) return;
    discard(current.job.scratch.entryPath);
    const { job, resolve } = current;
    // A damaged file may have killed a library. Our own reader alone may still get most of it.
    if (job.mayUseLibraries) this.#leastBusy().give({ ...current, job: { ...job, mayUseLibraries: false } });
    else resolve(stage({ ...job, keepWhole: keptWhole(cause) }));
  }
}

class Thread {
  readonly tasks: Task[] = [];
  readonly #worker = new Worker(distPath('stage.worker.cjs'), { resourceLimits: UNPACKING_LIMITS });
  #timer: NodeJS.Timeout | undefined;
  #cause = 'its reader stopped';

  constructor(
    private readonly timeLimit: TimeLimit,
    onExit: (cause: string) => void,
  ) {
    this.#worker.on('message', (reply: StageReply) => this.#finish(reply));
    this.#worker.on('error', (error) => {
      log('the unpacking thread crashed', error);
      this.#cause = messageOf(error);
    });
    this.#worker.on('exit', () => {
      clearTimeout(this.#timer);
      onExit(this.#cause);
    });
  }

  give(task: Task): void {
    this.tasks.push(task);
    const { arrival } = task.job;
    // A file's bytes are moved, since copies cost a large batch 40 MB. If the thread dies, the file is read again.
    this.#worker.postMessage(task.job, 'bytes' in arrival && arrival.bytes ? [arrival.bytes] : []);
    if ('bytes' in arrival) arrival.bytes = undefined;
    if (this.tasks.length === 1) this.#restartTimer();
  }

  async stop(): Promise<void> {
    await this.#worker.terminate();
  }

  #finish(reply: StageReply): void {
    const task = this.tasks.shift();
    this.#restartTimer();
    if ('staged' in reply) task?.resolve(reply.staged);
    else if (reply.isExplained) task?.reject(new IntrayError(reply.code as FailureCode, reply.message));
    else task?.reject(Object.assign(new Error(reply.message), { code: reply.code }));
  }

  #restartTimer(): void {
    clearTimeout(this.#timer);
    const [current] = this.tasks;
    if (!current) return;
    this.#timer = setTimeout(() => {
      this.#cause = 'reading it passed the time limit';
      void this.stop();
    }, this.timeLimit(current.job));
  }
}

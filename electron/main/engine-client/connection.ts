import { type UtilityProcess, utilityProcess } from 'electron';
import { IntrayError, unwrap } from '../../contract/failure.ts';
import type {
  FromEngine,
  InputOf,
  OperationName,
  OperationReport,
  OutputOf,
  ToEngine,
} from '../../contract/operations.ts';
import { runsBesideQueries } from '../../contract/operations.ts';
import { distPath } from '../../engine/locations.ts';
import { replyOf } from '../../engine/system-errors.ts';

const STOP_WAIT_MS = 10_000;

export interface CallOptions {
  signal?: AbortSignal;
  onReport?: (report: OperationReport) => void;
  /** A crash during a job is that job's to handle. A background call reports too, but is no job. */
  inBackground?: boolean;
  /** Bytes for the engine to pull, one chunk at a time. */
  input?: AsyncIterator<Uint8Array>;
}

interface PendingCall extends CallOptions {
  settle(result: Promise<unknown>): void;
}

/** One engine process, from its start to its exit. */
export class EngineConnection {
  readonly #process: UtilityProcess;
  readonly #pending = new Map<number, PendingCall>();
  readonly #exited: Promise<void>;
  #state: 'running' | 'stopping' | 'gone' = 'running';
  #lastId = 0;

  /** Without `root`, it serves the default library. */
  constructor(root: string | undefined, onCrash: (duringJob: boolean) => void) {
    this.#process = utilityProcess.fork(distPath('engine-process.cjs'), [], {
      serviceName: 'Intray engine',
      // Flushes overlap in the thread pool.
      env: { UV_THREADPOOL_SIZE: '16', ...process.env, ...(root && { INTRAY_LIBRARY: root }) },
    });
    this.#process.on('message', async (message: FromEngine) => {
      // Electron would run other promises' callbacks in the middle of this listener, but never inside a microtask.
      await undefined;
      this.#receive(message);
    });
    this.#exited = new Promise((resolve) => {
      this.#process.once('exit', async () => {
        await undefined;
        const calls = [...this.#pending.values()];
        const crashed = this.#state === 'running';
        this.#state = 'gone';
        if (crashed) onCrash(calls.some((call) => call.onReport && !call.inBackground));
        for (const call of calls) call.settle(Promise.reject(crashError()));
        resolve();
      });
    });
  }

  async call<N extends OperationName>(name: N, input: InputOf<N>, options: CallOptions = {}): Promise<OutputOf<N>> {
    options.signal?.throwIfAborted();
    if (this.#state === 'gone') throw crashError();
    const id = ++this.#lastId;
    const abort = (): void => this.#post({ type: 'abort', id });
    options.signal?.addEventListener('abort', abort);
    try {
      return (await new Promise<unknown>((settle) => {
        this.#pending.set(id, { ...options, settle });
        this.#post({ type: 'call', id, name, argument: input, isQuery: runsBesideQueries(name) });
      })) as OutputOf<N>;
    } finally {
      this.#pending.delete(id);
      options.signal?.removeEventListener('abort', abort);
    }
  }

  /** Lets the engine cancel its work and close the library. If it hangs, the next opening tidies up instead. */
  async stop(): Promise<void> {
    if (this.#state === 'running') {
      this.#state = 'stopping';
      setTimeout(() => this.#process.kill(), STOP_WAIT_MS).unref();
      this.#post({ type: 'close' });
    }
    await this.#exited;
  }

  #receive(message: FromEngine): void {
    const call = this.#pending.get(message.id);
    if (message.type === 'reply') call?.settle(Promise.resolve(message.reply).then(unwrap));
    else if (message.type === 'report') call?.onReport?.(message.report);
    else void this.#feed(message.id, call?.input);
  }

  async #feed(id: number, input: AsyncIterator<Uint8Array> | undefined): Promise<void> {
    const reply = await replyOf('read what was dropped', async () => {
      const next = await input?.next();
      // A view is posted with all the memory behind it, so copy just its part.
      return !next || next.done ? null : new Uint8Array(next.value);
    });
    this.#post({ type: 'chunk', id, reply });
  }

  #post(message: ToEngine): void {
    if (this.#state !== 'gone') this.#process.postMessage(message);
  }
}

function crashError(): IntrayError {
  return new IntrayError('crashed', 'Intray’s engine stopped unexpectedly. Everything stored is safe; try again.');
}

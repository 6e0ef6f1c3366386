import { type UtilityProcess, utilityProcess } from 'electron';
import { IntrayError } from '../../contract/failure.ts';
import { unwrap } from '../../contract/ipc.ts';
import { distPath } from '../../engine/dist-path.ts';
import type {
  CallArgument,
  CallName,
  CallResult,
  EngineEvent,
  FromEngine,
  Report,
  ToEngine,
} from '../engine-protocol.ts';
import { replyOf } from '../reply.ts';

const STOP_WAIT_MS = 10_000;

export interface CallOptions {
  signal?: AbortSignal;
  onReport?: (report: Report) => void;
  /** It reports, but is no job that would deal with a crash of its own making. */
  inBackground?: boolean;
  /** Bytes for the engine to pull, one chunk at a time. */
  input?: AsyncIterator<Uint8Array>;
}

interface PendingCall extends CallOptions {
  settle(result: Promise<unknown>): void;
}

export interface ConnectionListener {
  onEvent(event: EngineEvent): void;
  onCrash(duringJob: boolean): void;
}

/** One engine process, from its start to its exit. */
export class EngineConnection {
  readonly #process: UtilityProcess;
  readonly #pending = new Map<number, PendingCall>();
  readonly #exited: Promise<void>;
  #state: 'running' | 'stopping' | 'gone' = 'running';
  #lastId = 0;

  constructor(listener: ConnectionListener) {
    this.#process = utilityProcess.fork(distPath('engine-process.cjs'), [], {
      serviceName: 'Intray engine',
      // Flushes overlap in the thread pool.
      env: { UV_THREADPOOL_SIZE: '16', ...process.env },
    });
    this.#process.on('message', async (message: FromEngine) => {
      // Electron would run other promises' callbacks in the middle of this listener, but never inside a microtask.
      await undefined;
      if (message.type === 'event') listener.onEvent(message.event);
      else this.#receive(message);
    });
    this.#exited = new Promise((resolve) => {
      this.#process.once('exit', async () => {
        await undefined;
        const calls = [...this.#pending.values()];
        const crashed = this.#state === 'running';
        this.#state = 'gone';
        if (crashed) listener.onCrash(calls.some((call) => call.onReport && !call.inBackground));
        for (const call of calls) call.settle(Promise.reject(crashError()));
        resolve();
      });
    });
  }

  async call<N extends CallName>(
    name: N,
    argument: CallArgument<N>,
    options: CallOptions = {},
  ): Promise<CallResult<N>> {
    options.signal?.throwIfAborted();
    if (this.#state === 'gone') throw crashError();
    const id = ++this.#lastId;
    const abort = (): void => this.#post({ type: 'abort', id });
    options.signal?.addEventListener('abort', abort);
    try {
      return (await new Promise<unknown>((settle) => {
        this.#pending.set(id, { ...options, settle });
        this.#post({ type: 'call', id, name, argument });
      })) as CallResult<N>;
    } finally {
      this.#pending.delete(id);
      options.signal?.removeEventListener('abort', abort);
    }
  }

  /** Lets the engine cancel its work and close the library. If it hangs, the next opening tidies up instead. */
  async stop(): Promise<void> {
    if (this.#state === 'running') {
      this.#state = 'stopping';
      const kill = (): boolean => this.#process.kill();
      setTimeout(kill, STOP_WAIT_MS).unref();
      this.call('close', undefined).then(kill, kill);
    }
    await this.#exited;
  }

  #receive(message: Exclude<FromEngine, { type: 'event' }>): void {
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

import { EventEmitter } from 'node:events';
import { codeOf, IntrayError } from '../../contract/failure.ts';
import type { LibraryState } from '../../contract/ipc.ts';
import { toFailure } from '../../engine/system-errors.ts';
import type { CallArgument, CallResult, EngineEvent, LibraryCalls, LibraryChoice } from '../engine-protocol.ts';
import { type CallOptions, EngineConnection } from './connection.ts';

const CRASH_MEMORY_MS = 10 * 60_000;
const CRASHES_BEFORE_PAUSING_BACKGROUND = 3;
const CRASHES_BEFORE_GIVING_UP = 5;

type Preparation = (connection: EngineConnection) => Promise<unknown>;

interface SupervisorEvents {
  state: [];
  /** A new process is ready for background work. */
  background: [];
  event: [EngineEvent];
}

/** Keeps an engine process running with the library open, and replaces it when it dies. */
export class EngineSupervisor extends EventEmitter<SupervisorEvents> {
  #state: LibraryState = { status: 'opening' };
  #choice: LibraryChoice;
  #connection: EngineConnection | undefined;
  /** Resolves when the library is open or has failed to open. */
  #opening: Promise<void>;
  /** When the engine died with no job to blame. Jobs bound their own retries. */
  #crashTimes: number[] = [];

  constructor(choice: LibraryChoice) {
    super();
    this.#choice = choice;
    this.#opening = this.#start();
  }

  get state(): LibraryState {
    return this.#state;
  }

  /** Waits while the engine starts or restarts. */
  async call<N extends keyof LibraryCalls>(
    name: N,
    argument: CallArgument<N>,
    options?: CallOptions,
  ): Promise<CallResult<N>> {
    await this.#opening;
    if (this.#state.status === 'failed') throw new IntrayError(this.#state.failure.code, this.#state.failure.message);
    if (!this.#connection) throw new IntrayError('cancelled', 'The library was closed.');
    return this.#connection.call(name, argument, options).catch((error) => {
      // Damage may lie anywhere in the catalogue, and show only when that part is read.
      if (codeOf(error) === 'library-damaged') this.#fail(error);
      throw error;
    });
  }

  reopen(choice: LibraryChoice): Promise<void> {
    this.#choice = choice;
    return this.#restart();
  }

  /** Resolves with how many files became items. The library is closed meanwhile. */
  async rebuild(options: CallOptions): Promise<number> {
    let rebuilding = Promise.resolve(0);
    await this.#restart((connection) => {
      rebuilding = connection.call('rebuild', this.#choice, options);
      return rebuilding.catch(() => {});
    });
    return rebuilding;
  }

  async stop(): Promise<void> {
    const connection = this.#connection;
    this.#connection = undefined;
    await connection?.stop();
  }

  #restart(beforeOpening?: Preparation): Promise<void> {
    this.#crashTimes = [];
    this.#opening = this.#opening.then(async () => {
      this.#setState({ status: 'opening' });
      await this.stop();
      await this.#start(beforeOpening);
    });
    return this.#opening;
  }

  async #start(beforeOpening?: Preparation): Promise<void> {
    let isOpen = false;
    const connection = new EngineConnection({
      onEvent: (event) => this.emit('event', event),
      onCrash: (duringJob) => isOpen && this.#recover(duringJob),
    });
    this.#connection = connection;
    try {
      await beforeOpening?.(connection);
      const root = await connection.call('open', this.#choice);
      isOpen = true;
      // A library that vanishes from now on is reported, never silently replaced by an empty one.
      this.#choice = { root, mustExist: true };
      this.#setState({ status: 'ready', root });
      this.emit('event', { type: 'changed' });
      if (this.#crashTimes.length < CRASHES_BEFORE_PAUSING_BACKGROUND) {
        // It fails only when the engine dies, which is dealt with above.
        connection.call('start-background', undefined).catch(() => {});
        this.emit('background');
      }
    } catch (error) {
      this.#fail(error);
    }
  }

  #recover(duringJob: boolean): void {
    if (!duringJob) {
      const now = Date.now();
      this.#crashTimes = [...this.#crashTimes.filter((time) => now - time < CRASH_MEMORY_MS), now];
      if (this.#crashTimes.length >= CRASHES_BEFORE_GIVING_UP) {
        const message =
          'Intray’s engine keeps stopping. Everything stored is safe. Restart the computer and try again.';
        this.#fail(new IntrayError('crashed', message));
        return;
      }
      if (this.#crashTimes.length === CRASHES_BEFORE_PAUSING_BACKGROUND) {
        const text = 'Intray’s engine keeps stopping, so background work is paused until you restart Intray.';
        this.emit('event', { type: 'warning', text });
      }
    }
    this.#opening = this.#start();
  }

  #fail(error: unknown): void {
    this.#setState({ status: 'failed', failure: toFailure(error, 'open the library') });
  }

  #setState(state: LibraryState): void {
    this.#state = state;
    this.emit('state');
  }
}

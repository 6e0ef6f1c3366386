import { EventEmitter } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import type { RebuildResult } from '../../contract/archives.ts';
import { codeOf, IntrayError } from '../../contract/failure.ts';
import type { LibraryState } from '../../contract/ipc.ts';
import type { InputOf, OperationName, OperationReport, OutputOf } from '../../contract/operations.ts';
import type { FolderMove } from '../../contract/rescan.ts';
import type { RuleAction } from '../../contract/rules.ts';
import { OPENING_LIST } from '../../contract/search.ts';
import { log, logged } from '../../engine/log.ts';
import { toFailure } from '../../engine/system-errors.ts';
import { type CallOptions, EngineConnection } from './connection.ts';

const POLL_MS = 300;
/** Loading the code for background work would take a core from the first list. */
const BACKGROUND_DELAY_MS = 500;
const CRASH_MEMORY_MS = 10 * 60_000;
const CRASHES_BEFORE_PAUSING_BACKGROUND = 3;
const CRASHES_BEFORE_GIVING_UP = 5;

export interface LibraryChoice {
  /** Absent for the default library. */
  root?: string;
  mustExist: boolean;
}

type Preparation = (connection: EngineConnection) => Promise<unknown>;

interface SupervisorEvents {
  state: [];
  /** A new process is ready for background work. */
  background: [];
  /** By any process. */
  changed: [];
  'folders-moved': [moves: FolderMove[]];
  warning: [text: string];
  /** A rule did this in the background. */
  rule: [action: RuleAction];
}

/** Keeps an engine process running with the library open, and replaces it when it dies. */
export class EngineSupervisor extends EventEmitter<SupervisorEvents> {
  #state: LibraryState = { status: 'opening' };
  #connection: EngineConnection | undefined;
  /** Resolves when the library is open or has failed to open. */
  #opening: Promise<void>;
  /** When the engine died with no job to blame. Jobs bound their own retries. */
  #crashTimes: number[] = [];

  constructor(private choice: LibraryChoice) {
    super();
    this.#opening = this.#start();
  }

  get state(): LibraryState {
    return this.#state;
  }

  /** Waits while the engine starts or restarts. */
  async call<N extends OperationName>(name: N, argument: InputOf<N>, options?: CallOptions): Promise<OutputOf<N>> {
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
    this.choice = choice;
    return this.#restart();
  }

  /** The library is closed meanwhile. */
  rebuild(options: CallOptions): Promise<RebuildResult> {
    return new Promise((resolve, reject) => {
      const rebuild: Preparation = (connection) => connection.call('rebuild', undefined, options).then(resolve, reject);
      void this.#restart(rebuild);
    });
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
    const connection = new EngineConnection(this.choice.root, (duringJob) => isOpen && this.#recover(duringJob));
    this.#connection = connection;
    try {
      await beforeOpening?.(connection);
      const root = await connection.call('open', { create: !this.choice.mustExist });
      isOpen = true;
      // A library that vanishes from now on is reported, never silently replaced by an empty one.
      this.choice = { root, mustExist: true };
      this.#setState({ status: 'ready', root });
      // The page is most likely still loading. The engine keeps the matches for when it asks.
      connection.call('search', { ...OPENING_LIST, offset: 0, limit: 1 }).catch(logged('the first search failed'));
      void this.#followChanges(connection);
      if (this.#crashTimes.length < CRASHES_BEFORE_PAUSING_BACKGROUND) void this.#startBackground(connection);
    } catch (error) {
      this.#fail(error);
    }
  }

  async #startBackground(connection: EngineConnection): Promise<void> {
    await setTimeout(BACKGROUND_DELAY_MS);
    if (this.#connection !== connection || this.#state.status !== 'ready') return;
    const onReport = (report: OperationReport): void => {
      if (report.type === 'notice') this.emit('warning', report.text);
      if (report.type === 'rule') this.emit('rule', report.action);
      if (report.type !== 'folders-changed') return;
      this.emit('folders-moved', report.moves);
      this.emit('changed');
    };
    for (const name of ['background', 'keep-following'] as const) {
      connection.call(name, undefined, { onReport, inBackground: true }).catch(logged('background work ended'));
    }
    this.emit('background');
  }

  async #followChanges(connection: EngineConnection): Promise<void> {
    for (let last: string | undefined; this.#connection === connection; await setTimeout(POLL_MS)) {
      // A failure counts as a change: the page asks again, and is told what is wrong.
      const revision = await connection.call('revision', undefined).catch(codeOf);
      if (revision === 'crashed') return;
      if (revision !== last) this.emit('changed');
      last = revision;
    }
  }

  #recover(duringJob: boolean): void {
    log('the engine stopped');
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
        this.emit('warning', text);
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

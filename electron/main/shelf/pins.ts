import { EventEmitter } from 'node:events';
import { join } from 'node:path';
import * as v from 'valibot';
import { type Pin, pinSchema } from '../../contract/shelf.ts';
import type { EngineSupervisor } from '../engine-client/supervisor.ts';
import { JsonFile } from '../settings/json-file.ts';

/** By the library's folder. They are kept in the profile, since those who share a library each have their own. */
const PINS = { libraries: v.optional(v.record(v.string(), v.array(pinSchema)), {}) };

/** The folders on the shelf, in the order in which they were pinned. */
export class Pins extends EventEmitter<{ change: [] }> {
  readonly #file: JsonFile<typeof PINS>;
  #turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly engine: EngineSupervisor,
    stateFolder: string,
  ) {
    super();
    this.#file = new JsonFile(join(stateFolder, 'pins.json'), PINS);
  }

  get problem(): string | undefined {
    return this.#file.problem;
  }

  list(): Promise<Pin[]> {
    return this.#change((pins) => pins);
  }

  /** Makes the folder if it is not there. */
  async pin(folder: string): Promise<void> {
    const { path } = await this.engine.call('create-folder', folder);
    await this.#change((pins) => [...pins, { path }]);
  }

  async unpin(folder: string): Promise<void> {
    await this.#change((pins) => pins.filter(({ path }) => path !== folder));
  }

  /** One at a time, since both windows ask, and each change waits for the engine between reading and saving. */
  #change(edit: (pins: Pin[]) => Pin[]): Promise<Pin[]> {
    const changed = this.#turn.then(async () => {
      const { state } = this.engine;
      if (state.status !== 'ready') return [];
      const { libraries } = this.#file.value;
      const before = libraries[state.root] ?? [];
      const wanted = edit(before);
      const pins = wanted.length > 0 ? await this.engine.call('follow-pins', wanted) : [];
      if (JSON.stringify(pins) === JSON.stringify(before)) return pins;
      this.#file.update({ libraries: { ...libraries, [state.root]: pins } });
      this.emit('change');
      return pins;
    });
    this.#turn = changed.catch(() => {}); // Its caller hears of a failure.
    return changed;
  }
}

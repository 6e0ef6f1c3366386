import { EventEmitter } from 'node:events';
import { codeOf, IntrayError, messageOf } from '../../contract/failure.ts';
import type { WatchedFolder } from '../../contract/ipc.ts';
import type { OperationReport } from '../../contract/operations.ts';
import { logged } from '../../engine/log.ts';
import type { EngineSupervisor } from '../engine-client/supervisor.ts';
import type { RememberedKeys } from '../settings/remembered-keys.ts';
import type { SettingsFile } from '../settings/settings.ts';
import type { Activity } from './activity.ts';
import { crashResult } from './crash-retry.ts';

interface Watch {
  controller: AbortController;
  trouble: string | null;
}

/** Keeps the engine watching the folders in the settings, through its restarts. */
export class WatchedFolders extends EventEmitter<{ change: [] }> {
  readonly #watches = new Map<string, Watch>();

  constructor(
    private readonly engine: EngineSupervisor,
    private readonly activity: Activity,
    private readonly keys: RememberedKeys,
    private readonly settings: SettingsFile,
  ) {
    super();
    engine.on('background', () => this.restart());
  }

  get #folders(): string[] {
    return this.settings.value.watchedFolders;
  }

  describe(): WatchedFolder[] {
    return this.#folders.map((folder) => ({ folder, trouble: this.#watches.get(folder)?.trouble ?? null }));
  }

  /** Rejects if the engine will not watch it, as with the library itself. */
  async add(folder: string): Promise<void> {
    if (this.#folders.includes(folder)) throw new IntrayError('exists', `${folder} is watched already.`);
    await this.#start(folder, true);
    this.#save([...this.#folders, folder]);
  }

  remove(folder: string): void {
    this.#watches.get(folder)?.controller.abort();
    this.#watches.delete(folder);
    this.#save(this.#folders.filter((other) => other !== folder));
  }

  /** A watch keeps the keys and settings that it started with, so this also follows a change of those. */
  restart(): void {
    // A failure shows as the folder's trouble.
    for (const folder of this.#folders) this.#start(folder, false).catch(logged('watching failed'));
  }

  /** Resolves once the engine is watching. */
  #start(folder: string, mustExist: boolean): Promise<void> {
    this.#watches.get(folder)?.controller.abort();
    const watch: Watch = { controller: new AbortController(), trouble: null };
    this.#watches.set(folder, watch);
    const underWay = new Set<string>();
    const setTrouble = (trouble: string | null): void => {
      watch.trouble = trouble;
      this.emit('change');
    };

    return new Promise((resolve, reject) => {
      const onReport = (report: OperationReport): void => {
        resolve();
        if (report.type === 'notice') setTrouble(report.isTrouble ? report.text : null);
        if (report.type === 'started') underWay.add(report.source);
        if (report.type !== 'result') return;
        underWay.delete(report.result.source);
        this.activity.recordResult(report, { path: report.result.source });
      };
      const options = { signal: watch.controller.signal, onReport, inBackground: true };
      const noUnpack = !this.settings.value.unpackArchives;
      const watching = this.keys
        .secrets()
        .then((remembered) => this.engine.call('watch', { folder, mustExist, remembered, noUnpack }, options));
      watching.catch((error) => {
        const [suspect] = codeOf(error) === 'crashed' ? underWay : [];
        if (suspect) this.activity.recordResult({ result: crashResult(suspect) }, { path: suspect });
        setTrouble(messageOf(error));
        reject(error);
      });
    });
  }

  #save(watchedFolders: string[]): void {
    this.settings.update({ watchedFolders });
    this.emit('change');
  }
}

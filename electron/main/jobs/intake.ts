import { EventEmitter } from 'node:events';
import { basename } from 'node:path';
import { codeOf } from '../../contract/failure.ts';
import type { Item } from '../../contract/item.ts';
import type { Keys, OperationReport, ResultReport, Unpacking } from '../../contract/operations.ts';
import { describeReprocess } from '../../contract/wording.ts';
import { logged } from '../../engine/log.ts';
import type { EngineSupervisor } from '../engine-client/supervisor.ts';
import type { RememberedKeys } from '../settings/remembered-keys.ts';
import type { SettingsFile } from '../settings/settings.ts';
import type { Activity, Batch } from './activity.ts';
import { type AddBatch, addWithCrashRetry, crashResult } from './crash-retry.ts';
import type { Job } from './job.ts';

export interface IncomingStream {
  name: string;
  /** A hint for the progress bar. */
  size?: number;
  chunks: AsyncIterable<Uint8Array>;
}

/** The one way in for whatever the user drops, pastes, picks or opens. No method rejects: all ends in the activity. */
export class Intake extends EventEmitter<{ arrived: [itemId: string]; result: [ResultReport] }> {
  #reprocessing: Promise<void> | undefined;

  constructor(
    private readonly engine: EngineSupervisor,
    private readonly activity: Activity,
    private readonly keys: RememberedKeys,
    private readonly settings: SettingsFile,
  ) {
    super();
  }

  /**
   * Resolves when the engine has finished with the files. `folder` is the library's folder to file them in. A folder
   * among the paths keeps its tree, and so do files that are tried again, given the paths that they were `foundIn`.
   */
  async addPaths(paths: string[], folder?: string, foundIn = paths): Promise<void> {
    const batch = { paths: foundIn, folder };
    const [first] = paths;
    if (first === undefined) return;
    const subject = paths.length === 1 ? basename(first) || first : `${paths.length.toLocaleString()} items`;
    const retry = { run: () => this.addPaths(paths, folder, foundIn) };
    await this.activity.run({ title: `Adding ${subject}`, subject, retry }, async (job) => {
      const opening = await this.#opening();
      const add: AddBatch = (paths, skip, onReport) =>
        this.engine.call(
          'add',
          { sources: paths, skip, ...opening, reportCount: true, to: folder, keepFolders: true, foundIn },
          { signal: job.signal, onReport },
        );
      await addWithCrashRetry(paths, add, this.#reporter(job, folder, batch));
      job.signal.throwIfAborted();
    });
  }

  /** Pulls the chunks only as fast as the engine takes them. */
  async addStream({ name, size, chunks }: IncomingStream, folder?: string): Promise<void> {
    await this.activity.run({ title: `Adding ${name}`, subject: name }, async (job) => {
      const input = chunks[Symbol.asyncIterator]();
      const options = { signal: job.signal, onReport: this.#reporter(job, folder), input };
      try {
        const request = { sources: [{ name, size }], ...(await this.#opening()), to: folder };
        await this.engine.call('add', request, options);
        job.signal.throwIfAborted();
      } catch (error) {
        if (codeOf(error) !== 'crashed') throw error;
        this.activity.recordResult({ result: crashResult(name) });
      } finally {
        // Not awaited, because a source that hangs must not hold up Cancel.
        input.return?.().catch(logged('closing a dropped stream failed'));
      }
    });
  }

  /** Whatever the setting, since it was asked for. */
  async unpack({ id, name }: Item): Promise<void> {
    await this.activity.run({ title: `Unpacking ${name}`, subject: name }, async (job) => {
      const onReport = (report: OperationReport): void => {
        job.follow(report);
        if (report.type === 'result') this.activity.recordResult(report);
      };
      await this.engine.call('unpack', { id, remembered: await this.keys.secrets() }, { signal: job.signal, onReport });
    });
  }

  /** Asking again while it runs joins that run. */
  reprocess(): Promise<void> {
    const subject = 'Read again';
    const description = { title: 'Reading stored items again', subject, retry: { run: () => this.reprocess() } };
    this.#reprocessing ??= this.activity
      .run(description, async (job) => {
        const onReport = (report: OperationReport): void => {
          if (report.type !== 'reprocessed') job.follow(report);
          else if (report.result.outcome === 'failed') {
            this.reportFailure(basename(report.result.path), report.result.error.message);
          }
        };
        const summary = await this.engine.call('reprocess', await this.#opening(), { signal: job.signal, onReport });
        this.activity.record({ outcome: 'done', title: subject, detail: describeReprocess(summary) });
      })
      .finally(() => {
        this.#reprocessing = undefined;
      });
    return this.#reprocessing;
  }

  reportFailure(name: string, message: string): void {
    this.activity.record({ outcome: 'failed', title: name, detail: message });
  }

  retry(entryId: number | null): void {
    const retries = this.activity.takeRetries(entryId);
    const failed = retries.filter((retry) => 'path' in retry);
    for (const folder of new Set(failed.map(({ batch }) => batch?.folder))) {
      const again = failed.filter(({ batch }) => batch?.folder === folder);
      const foundIn = [...new Set(again.map(({ batch }) => batch))].flatMap((batch) => batch?.paths ?? []);
      void this.addPaths(
        again.map(({ path }) => path),
        folder,
        foundIn,
      );
    }
    for (const retry of retries) if ('run' in retry) retry.run();
  }

  async #opening(): Promise<Keys & Unpacking> {
    return { remembered: await this.keys.secrets(), noUnpack: !this.settings.value.unpackArchives };
  }

  #reporter(job: Job, folder: string | undefined, batch?: Batch): (report: OperationReport) => void {
    let hasArrived = false;
    return (report) => {
      job.follow(report);
      if (report.type !== 'result') return;
      this.activity.recordResult(report, batch && { path: report.result.source, batch }, folder);
      this.emit('result', report);
      if (hasArrived || report.result.outcome === 'failed') return;
      hasArrived = true;
      this.emit('arrived', report.result.id);
    };
  }
}

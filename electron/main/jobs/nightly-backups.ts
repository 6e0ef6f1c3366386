import { EventEmitter } from 'node:events';
import { rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import type { Backup, BackupOptions, BackupState } from '../../contract/backups.ts';
import { messageOf } from '../../contract/failure.ts';
import type { OperationReport } from '../../contract/operations.ts';
import { counted, describeExport } from '../../contract/wording.ts';
import { logged } from '../../engine/log.ts';
import type { EngineSupervisor } from '../engine-client/supervisor.ts';
import type { SettingsFile } from '../settings/settings.ts';
import type { Activity } from './activity.ts';
import type { Job } from './job.ts';

/** A timer set for the night would run late after the computer has slept, so the clock is looked at instead. */
const LOOK_MS = 60_000;
const RETRY_MS = 60 * 60_000;

/** Writes the whole library to a ZIP each night, or as soon afterwards as Intray runs, and reads it back. */
export class NightlyBackups extends EventEmitter<{ change: []; warning: [text: string] }> {
  #running: Promise<void> | undefined;
  #failure: string | null = null;
  /** After a failure or a Cancel. */
  #pausedUntil = 0;

  constructor(
    private readonly engine: Pick<EngineSupervisor, 'state' | 'call' | 'on'>,
    private readonly activity: Activity,
    private readonly settings: SettingsFile,
  ) {
    super();
    engine.on('state', () => this.#runIfDue());
    setInterval(() => this.#runIfDue(), LOOK_MS).unref();
  }

  get #library(): string | undefined {
    return this.engine.state.status === 'ready' ? this.engine.state.root : undefined;
  }

  /** Of the open library, oldest first. */
  get #written(): Backup[] {
    return this.settings.value.backups.filter(({ library }) => library === this.#library);
  }

  describe(): BackupState {
    const { backupFolder: folder, backupOptions } = this.settings.value;
    const isRunning = this.#running !== undefined;
    const trouble = folder && !isRunning ? (this.#failure ?? this.#written.at(-1)?.trouble ?? null) : null;
    return { ...backupOptions, folder, isRunning, lastGood: this.#written.findLast(isGood) ?? null, trouble };
  }

  /** Null turns them off. A new folder gets a backup at once, which shows whether it will do. */
  setFolder(backupFolder: string | null): void {
    this.settings.update({ backupFolder });
    this.#failure = null;
    this.#pausedUntil = 0;
    this.emit('change');
    this.#runIfDue();
  }

  setOptions(backupOptions: BackupOptions): void {
    this.settings.update({ backupOptions });
    this.emit('change');
  }

  /** Never rejects. Joins a backup that is under way. */
  run(): Promise<void> {
    const [folder, library] = [this.settings.value.backupFolder, this.#library];
    if (!folder || !library) return Promise.resolve();
    const description = { title: 'Backing up the library', subject: 'Backup', retry: { run: () => this.run() } };
    this.#running ??= this.activity
      .run(description, (job) => this.#backUp(folder, library, job).catch((error) => this.#fail(error, job)))
      .finally(() => {
        this.#running = undefined;
        this.emit('change');
      });
    this.emit('change');
    return this.#running;
  }

  #runIfDue(): void {
    const { backupFolder, backupOptions } = this.settings.value;
    const now = new Date();
    if (this.#running || now.getTime() < this.#pausedUntil) return;
    // One that is dated in the future was made while the clock was wrong.
    const isRecent = (time: Date): boolean => time >= lastTurn(backupOptions.hour, now) && time <= now;
    if (!this.#written.some(({ path, at }) => dirname(path) === backupFolder && isRecent(new Date(at))))
      void this.run();
  }

  async #backUp(folder: string, library: string, job: Job): Promise<void> {
    const now = new Date();
    // Several computers may share the folder.
    const path = join(folder, `Intray ${hostname()} ${now.toLocaleString('sv').replaceAll(':', '.')}.zip`);
    const request = { destination: path, format: 'zip', skipDamaged: true } as const;
    const summary = await this.engine.call('export', request, job.callOptions);
    const backup = { path, library, at: now.toISOString(), items: summary.items, bytes: summary.bytes };
    this.#save({ ...backup, trouble: `${basename(path)} was written, but not checked. Back up again.` });

    let problems = 0;
    const onReport = (report: OperationReport): unknown =>
      report.type === 'finding' ? ++problems : job.follow(report);
    await this.engine.call('verify-archive', { source: path }, { signal: job.signal, onReport });
    const lacks =
      summary.gaps && `lacks ${counted(summary.gaps.length, 'damaged file')}. Verify the library to see which`;
    const fault = problems > 0 ? 'was damaged when it was read back. Check its drive, or choose another folder' : lacks;
    const trouble = fault ? `The backup ${basename(path)} ${fault}.` : null;
    this.#save({ ...backup, trouble });
    this.#failure = null;
    this.#pausedUntil = 0;

    if (trouble) this.emit('warning', trouble);
    this.activity.record({
      outcome: trouble ? 'failed' : 'done',
      title: 'Backup',
      detail: trouble ?? `${describeExport(summary)}.`,
    });
    if (problems === 0) await this.#deleteOld(folder).catch(logged('deleting old backups failed'));
  }

  #fail(error: unknown, job: Job): void {
    if (job.signal.aborted) {
      const next = lastTurn(this.settings.value.backupOptions.hour, new Date());
      this.#pausedUntil = next.setDate(next.getDate() + 1);
      throw error;
    }
    const isRepeat = this.#failure !== null && Date.now() >= this.#pausedUntil;
    this.#failure = `The backup failed, and is tried again every hour. ${messageOf(error)}`;
    this.#pausedUntil = Date.now() + RETRY_MS;
    // The hourly tries of a night would otherwise fill the window.
    if (isRepeat) return;
    this.emit('warning', this.#failure);
    throw error;
  }

  /** Only files that it wrote itself, of this library and in this folder, and never the last good one. */
  async #deleteOld(folder: string): Promise<void> {
    const { keep } = this.settings.value.backupOptions;
    const here = this.#written.filter(({ path }) => dirname(path) === folder);
    const lastGood = here.findLast(isGood);
    for (const old of keep === null ? [] : here.slice(0, -keep).filter((backup) => backup !== lastGood)) {
      await rm(old.path, { force: true });
      this.settings.update({ backups: this.#allBut(old) });
    }
  }

  #save(backup: Backup): void {
    this.settings.update({ backups: [...this.#allBut(backup), backup] });
  }

  #allBut({ path }: Backup): Backup[] {
    return this.settings.value.backups.filter((other) => other.path !== path);
  }
}

function isGood({ trouble }: Backup): boolean {
  return trouble === null;
}

/** The latest time, up to now, at which a backup was due. */
function lastTurn(hour: number, now: Date): Date {
  const turnOf = (day: number): Date => new Date(now.getFullYear(), now.getMonth(), day, hour);
  return turnOf(now.getDate()) <= now ? turnOf(now.getDate()) : turnOf(now.getDate() - 1);
}

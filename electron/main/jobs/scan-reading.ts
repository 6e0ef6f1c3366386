import { EventEmitter } from 'node:events';
import { app } from 'electron';
import type { OperationReport } from '../../contract/operations.ts';
import type { Progress } from '../../contract/progress.ts';
import type { ScanLanguage, ScanOptions, ScanReadingState } from '../../contract/scans.ts';
import { logged } from '../../engine/log.ts';
import type { EngineSupervisor } from '../engine-client/supervisor.ts';
import type { SettingsFile } from '../settings/settings.ts';

const STARTING: Progress = { source: '', unit: 'pages', done: 0, total: null };

/** Keeps the engine reading scans, through its restarts, unless that is paused. It is no job, so it never holds up quitting. */
export class ScanReading extends EventEmitter<{ change: []; warning: [text: string] }> {
  #reading: AbortController | undefined;
  #progress: Progress | null = null;

  constructor(
    private readonly engine: EngineSupervisor,
    private readonly settings: SettingsFile,
  ) {
    super();
    engine.on('background', () => this.#restart());
  }

  describe(): ScanReadingState {
    return { ...this.settings.value.scanOptions, progress: this.#progress };
  }

  languages(): Promise<ScanLanguage[]> {
    return this.engine.call('ocr-languages', { locales: app.getPreferredSystemLanguages() });
  }

  setOptions(changes: Partial<ScanOptions>): void {
    this.settings.update({ scanOptions: { ...this.settings.value.scanOptions, ...changes } });
    // So that the button which was just pressed stays in sight until the engine reports.
    if (changes.paused === false) this.#progress = STARTING;
    this.#restart();
    this.emit('change');
  }

  #restart(): void {
    this.#reading?.abort();
    const { paused, language } = this.settings.value.scanOptions;
    if (paused) return;
    this.#reading = new AbortController();
    const { signal } = this.#reading;
    const onReport = (report: OperationReport): void => {
      if (signal.aborted) return;
      if (report.type === 'notice') this.emit('warning', report.text);
      if (report.type === 'progress') this.#show(report.progress);
      if (report.type === 'scans-idle') this.#show(null);
    };
    const job = { language: language ?? undefined, locales: app.getPreferredSystemLanguages() };
    this.engine
      .call('keep-reading-scans', job, { signal, onReport, inBackground: true })
      .catch(logged('reading scans ended'))
      .finally(() => signal.aborted || this.#show(null));
  }

  #show(progress: Progress | null): void {
    if (progress === this.#progress) return;
    this.#progress = progress;
    this.emit('change');
  }
}

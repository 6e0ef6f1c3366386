import { basename } from 'node:path';
import type { RunningJob } from '../../contract/activity.ts';
import type { OperationReport } from '../../contract/operations.ts';
import type { Progress } from '../../contract/progress.ts';
import type { CallOptions } from '../engine-client/connection.ts';
import { Speedometer } from './speedometer.ts';

/** Work that the user can watch and cancel. */
export class Job {
  readonly #controller = new AbortController();
  /** Several inputs may be under way; the one that has been at it longest is shown. */
  readonly #underWay = new Map<string, { progress: Progress; speed: Speedometer }>();
  readonly #inputSpeed = new Speedometer();
  #inputsDone = 0;
  #inputsTotal: number | null = null;

  constructor(
    readonly label: Pick<RunningJob, 'id' | 'title' | 'dialog' | 'canCancel'>,
    private readonly onChange: () => void,
  ) {}

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** Makes a call to the engine this job's work. */
  get callOptions(): CallOptions {
    return { signal: this.signal, onReport: (report) => this.follow(report) };
  }

  cancel(): void {
    if (this.label.canCancel) this.#controller.abort();
  }

  follow(report: OperationReport): void {
    if (report.type === 'counted') this.#inputsTotal ??= report.inputs;
    if (report.type === 'progress') this.#advance(report.progress);
    if (report.type === 'result') {
      this.#underWay.delete(report.result.source);
      this.#inputSpeed.record(++this.#inputsDone, performance.now());
    }
    this.onChange();
  }

  describe(): RunningJob {
    const [current] = this.#underWay.values();
    const inputsLeft = (this.#inputsTotal ?? 0) - this.#inputsDone;
    const ofInput = current?.progress.total
      ? current.speed.secondsFor(current.progress.total - current.progress.done)
      : null;
    return {
      ...this.label,
      progress: current ? { ...current.progress, source: basename(current.progress.source) } : null,
      perSecond: current?.speed.perSecond ?? null,
      secondsLeft: ofInput ?? (inputsLeft > 1 ? this.#inputSpeed.secondsFor(inputsLeft) : null),
      inputsDone: this.#inputsDone,
      inputsTotal: this.#inputsTotal,
    };
  }

  #advance(progress: Progress): void {
    const known = this.#underWay.get(progress.source);
    const speed = known?.progress.unit === progress.unit ? known.speed : new Speedometer();
    speed.record(progress.done, performance.now());
    this.#underWay.set(progress.source, { progress, speed });
    // A step that is complete gives way to the next.
    if (progress.unit === 'files' && progress.done === progress.total) this.#underWay.delete(progress.source);
  }
}

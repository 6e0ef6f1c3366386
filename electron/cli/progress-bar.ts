import type { Progress } from '../contract/progress.ts';
import { counted, formatDuration } from '../contract/wording.ts';
import { formatSize, printable } from './text.ts';

const REDRAW_MS = 100;
const BAR_WIDTH = 16;
const CLEAR_LINE = '\r\x1b[K';

/** One line on a terminal's stderr, redrawn in place. Elsewhere it shows nothing. */
export class ProgressBar {
  #start: (Progress & { time: number }) | undefined;
  #drawnAt = 0;
  #visible = false;

  show(progress: Progress): void {
    if (!process.stderr.isTTY) return;
    const now = performance.now();
    const start = this.#start;
    if (start?.source !== progress.source || start.unit !== progress.unit || start.total !== progress.total) {
      this.#start = { ...progress, time: now };
      return;
    }
    if (now - Math.max(this.#drawnAt, start.time) < REDRAW_MS) return;

    const perSecond = ((progress.done - start.done) * 1000) / (now - start.time);
    const line = `${figures(progress, perSecond)}  ${printable(progress.source)}`;
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    this.#drawnAt = now;
    this.#visible = true;
  }

  clear(): void {
    if (this.#visible) process.stderr.write(CLEAR_LINE);
    this.#visible = false;
  }
}

export function figures({ unit, done, total }: Progress, perSecond: number): string {
  const amount = (value: number): string =>
    unit === 'bytes' ? formatSize(value) : counted(Math.round(value), unit.slice(0, -1));
  const speed = `${amount(perSecond)}/s`;
  if (!total) return `${amount(done)}, ${speed}`;
  const bar = '#'.repeat(Math.floor(Math.min(done / total, 1) * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
  const counts = `[${bar}] ${amount(done)} of ${amount(total)}`;
  if (unit === 'steps') return counts;
  if (unit === 'bytes' && done === total) return `${counts}, finishing`;
  const left = perSecond > 0 ? `, ${formatDuration((total - done) / perSecond)} left` : '';
  return `${counts}, ${speed}${left}`;
}

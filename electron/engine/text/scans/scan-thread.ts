import { SCAN_LIMITS } from '../../limits.ts';
import { WatchedThread } from '../../watched-thread.ts';
import { byteLimit, timeLimit } from '../text-sink.ts';
import { compileProgram, type Program } from './program.ts';
import type { PageRequest, PageResult } from './read-page.ts';

/** The worker that runs OCR. */
export class ScanThread extends WatchedThread<PageRequest, PageResult> {
  /** The size of the process when this worker started. */
  #memoryBefore: number | undefined;

  /** Outlives the worker, whose successor would else spend seconds on compiling it again. */
  #program: Promise<Program> | undefined;

  constructor() {
    super('scan.worker.cjs');
  }

  /** If the worker was `stopped` without a limit, it died by itself. */
  async read(
    request: Omit<PageRequest, 'program'>,
    signal?: AbortSignal,
  ): Promise<PageResult | { outcome: 'stopped'; limit?: string }> {
    const { milliseconds, memoryBytes } = SCAN_LIMITS;
    // WebAssembly never gives memory back, so what earlier pages took counts against this one.
    if (this.#grown() > memoryBytes * 0.6) await this.stop();
    this.#memoryBefore ??= process.memoryUsage.rss();
    this.#program ??= compileProgram();
    const job = { ...request, program: await this.#program };
    const end = await this.run(job, { milliseconds, memoryBytes: memoryBytes - this.#grown() }, signal);
    if ('reply' in end) return end.reply;
    if (end.stoppedBy === 'signal') return { outcome: 'unavailable' };
    const limits = { time: timeLimit(milliseconds), memory: byteLimit(memoryBytes, 'memory'), crash: undefined };
    return { outcome: 'stopped', limit: limits[end.stoppedBy] };
  }

  override stop(): Promise<void> {
    this.#memoryBefore = undefined;
    return super.stop();
  }

  #grown(): number {
    return Math.max(0, process.memoryUsage.rss() - (this.#memoryBefore ?? Infinity));
  }
}

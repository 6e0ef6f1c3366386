import { WatchedThread } from '../watched-thread.ts';
import type { TextResult } from './read-text.ts';
import type { TextFile } from './text-sink.ts';
import { byteLimit, type TextLimits, timeLimit } from './text-sink.ts';

/** A reader that sees its time is up keeps what it has, so it gets a moment to hand that over. */
const GRACE_MS = 2000;

/** The thread was ended, and its text is lost. Without a limit, it died by itself. */
export interface Stopped {
  outcome: 'hung' | 'died';
  limit?: string;
}

/** The worker that reads text. */
export class TextThread extends WatchedThread<TextFile, TextResult> {
  constructor(private readonly limits: TextLimits) {
    super('text.worker.cjs', limits);
  }

  async read(file: TextFile, signal?: AbortSignal): Promise<TextResult | Stopped> {
    const { milliseconds, memoryBytes } = this.limits;
    const end = await this.run(file, { milliseconds: milliseconds + GRACE_MS, memoryBytes }, signal);
    if ('reply' in end) return end.reply;
    if (end.stoppedBy === 'signal') return { outcome: 'unavailable' };
    if (end.stoppedBy === 'time') return { outcome: 'hung', limit: timeLimit(milliseconds) };
    return { outcome: 'died', ...(end.stoppedBy === 'memory' && { limit: byteLimit(memoryBytes, 'memory') }) };
  }
}

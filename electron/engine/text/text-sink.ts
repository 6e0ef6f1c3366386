import type { Content } from '../bytes/content.ts';
import { characterLimit, TextLimitPassed, type TextLimits, timeLimit } from './text-limits.ts';

export interface TextFile {
  path: string;
  mediaType: string;
}

export type TextReader = (file: TextFile & { content: Content }, sink: TextSink) => Promise<void>;

/** Gathers a file's text, and stops its reader at a limit with all that came before still here. */
export class TextSink {
  text = '';
  readonly limits: TextLimits;
  readonly #deadline: number;

  constructor(limits: TextLimits) {
    this.limits = limits;
    this.#deadline = performance.now() + limits.milliseconds;
  }

  get room(): number {
    return this.limits.characters - this.text.length;
  }

  write(text: string): void {
    const { room } = this;
    this.text += text.slice(0, room);
    if (text.length > room) throw new TextLimitPassed(characterLimit(this.limits.characters));
  }

  checkTime(): void {
    if (performance.now() > this.#deadline) throw new TextLimitPassed(timeLimit(this.limits.milliseconds));
  }
}

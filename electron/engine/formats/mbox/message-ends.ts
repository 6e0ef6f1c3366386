import type { Content } from '../../bytes/content.ts';
import { boundaryOf, describeEntity } from '../mime/entity.ts';
import type { HeaderFields } from '../mime/header-fields.ts';
import { SlidingWindow, sliceContent } from '../sliding-window.ts';
import { findSeparator } from './separators.ts';

const TAIL_BYTES = 256;
/** A message that never closes its multipart makes the search run far ahead. This many times the mailbox is searched. */
const LOOKAHEAD_FACTOR = 4;

/**
 * Finds where messages end. An attached patch or mailbox holds lines that look like separators, and some programs do
 * not quote them. Such a line starts no message while the multipart around it goes on behind it.
 */
export class MessageEnds {
  #lookaheadLeft: number;

  constructor(
    private readonly content: Content,
    private readonly window: SlidingWindow,
  ) {
    this.#lookaheadLeft = content.size * LOOKAHEAD_FACTOR;
  }

  /** The next separator after the message that begins at `start`, or the end of the mailbox. */
  async after(start: number, fields: HeaderFields): Promise<{ next: number; holdsSeparator: boolean }> {
    const entity = describeEntity(fields, null, 0);
    const boundary = entity.mediaType.startsWith('multipart/') ? boundaryOf(entity) : '';
    for (let from = Math.max(0, start - 1), holdsSeparator = false; ; holdsSeparator = true) {
      const separator = await findSeparator(this.window, from);
      if (separator < 0) return { next: this.content.size, holdsSeparator };
      const isOpen =
        boundary !== '' && boundary.length < TAIL_BYTES && !(await this.#isClosed(boundary, from, separator));
      from = isOpen ? await this.#nextDelimiter(boundary, separator) : -1;
      if (from < 0) return { next: separator, holdsSeparator };
    }
  }

  async #isClosed(boundary: string, from: number, separator: number): Promise<boolean> {
    const closing = `\n--${boundary}--`;
    const tailStart = Math.max(from, separator - TAIL_BYTES);
    const tail = (await this.window.look(tailStart, TAIL_BYTES)).subarray(0, separator - tailStart);
    return tail.includes(closing, 0, 'latin1') || (await this.#find(closing, from, separator)) >= 0;
  }

  /** The line break before the multipart's next delimiter: -1 if there is none, or if it is a later message's. */
  async #nextDelimiter(boundary: string, separator: number): Promise<number> {
    const end = Math.min(this.content.size, separator + Math.max(0, this.#lookaheadLeft));
    const found = await this.#find(`\n--${boundary}`, separator, end);
    this.#lookaheadLeft -= (found < 0 ? end : found) - separator;
    if (found < 0) return -1;
    const behind = await this.content.read(found + '\n--'.length + boundary.length, 3);
    if (!/^(?:--)?(?:\s|$)/.test(behind.toString('latin1'))) return -1;
    for (const declaration of [`="${boundary}"`, `=${boundary}`]) {
      if ((await this.#find(declaration, separator, found)) >= 0) return -1;
    }
    return found;
  }

  /** In a window of its own, so that the mailbox's need not go back. */
  async #find(needle: string, start: number, end: number): Promise<number> {
    const window = new SlidingWindow(sliceContent(this.content, start, end));
    try {
      const index = await window.find(needle, 0);
      return index < 0 ? -1 : start + index;
    } finally {
      await window.close();
    }
  }
}

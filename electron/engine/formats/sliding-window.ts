import { CHUNK_BYTES, type Content } from '../bytes/content.ts';

/** The most that one look may ask for. */
export const LOOKAHEAD_BYTES = CHUNK_BYTES;
const CAPACITY = 2 * LOOKAHEAD_BYTES;

/** Looks at content of any size through one reused buffer. It is quick as long as the positions do not go back. */
export class SlidingWindow {
  readonly size: number;
  #storage: Buffer | undefined;
  #start = 0;
  #held: Buffer = Buffer.alloc(0);
  #source: AsyncIterator<Buffer> | undefined;
  #unread: Buffer = this.#held;

  constructor(private readonly content: Content) {
    this.size = content.size;
  }

  /** At least `length` bytes from `position`, unless the content ends first. They are lent until the next look. */
  async look(position: number, length: number): Promise<Buffer> {
    const heldEnd = this.#start + this.#held.length;
    if (position < this.#start || heldEnd < Math.min(position + length, this.size)) await this.#slideTo(position);
    return this.#held.subarray(position - this.#start);
  }

  /** The position of the first `needle` at or after `position`, or -1. */
  async find(needle: string, position: number): Promise<number> {
    for (let from = position; ; ) {
      const bytes = await this.look(from, needle.length);
      const index = bytes.indexOf(needle, 0, 'latin1');
      if (index >= 0) return from + index;
      if (from + bytes.length >= this.size) return -1;
      from += bytes.length - needle.length + 1;
    }
  }

  async close(): Promise<void> {
    await this.#source?.return?.();
  }

  async #slideTo(position: number): Promise<void> {
    if (this.size <= CAPACITY) {
      this.#held = await this.content.read(0, this.size);
      return;
    }
    this.#storage ??= Buffer.allocUnsafe(CAPACITY);
    const offset = position - this.#start;
    let filled = 0;
    if (this.#source && offset >= 0 && offset <= this.#held.length) {
      filled = this.#held.copy(this.#storage, 0, offset);
    } else {
      await this.close();
      this.#source = this.content.chunks(position)[Symbol.asyncIterator]();
      this.#unread = Buffer.alloc(0);
    }
    while (filled < CAPACITY) {
      if (this.#unread.length === 0) {
        const next = await this.#source.next();
        if (next.done) break;
        this.#unread = next.value;
      }
      const copied = this.#unread.copy(this.#storage, filled);
      this.#unread = this.#unread.subarray(copied);
      filled += copied;
    }
    if (filled < Math.min(CAPACITY, this.size - position)) throw new Error('it is shorter than its stated size');
    this.#start = position;
    this.#held = this.#storage.subarray(0, filled);
  }
}

/** The bytes from `start` up to `end`, as content of their own. */
export function sliceContent(content: Content, start: number, end: number): Content {
  const size = end - start;
  return {
    size,
    read: (position, length) => content.read(start + position, Math.max(0, Math.min(length, size - position))),
    chunks: (from = 0, to = size) => content.chunks(start + from, start + Math.min(to, size)),
  };
}

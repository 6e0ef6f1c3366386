import type { Chunks } from '../../bytes/content.ts';
import { LIMITS } from '../../limits.ts';

/** Its message is the warning that the input gets. */
export class UnpackLimitPassed extends Error {}

/** What one message may unpack to, at all depths together. */
export class Budget {
  readonly #byteLimit: number;
  #bytes = 0;
  #parts = 0;

  constructor(messageSize: number) {
    this.#byteLimit = Math.max(messageSize * LIMITS.unpackedBytesFactor, LIMITS.unpackedBytesFloor);
  }

  /** Counts a part, and gives back its bytes to be counted as they are read. */
  spend(bytes: Buffer | Chunks): Buffer | Chunks {
    this.#parts += 1;
    if (this.#parts > LIMITS.partsInMessage) {
      throw limitPassed(`${LIMITS.partsInMessage.toLocaleString('en')} parts in one message`);
    }
    if (!Buffer.isBuffer(bytes)) return this.#counted(bytes);
    this.#spendBytes(bytes.length);
    return bytes;
  }

  async *#counted(chunks: Chunks): Chunks {
    for await (const chunk of chunks) {
      this.#spendBytes(chunk.length);
      yield chunk;
    }
  }

  #spendBytes(count: number): void {
    this.#bytes += count;
    if (this.#bytes > this.#byteLimit) {
      throw limitPassed(`${Math.round(this.#byteLimit / 2 ** 20)} MiB unpacked from a message of this size`);
    }
  }
}

export function limitPassed(limit: string): UnpackLimitPassed {
  return new UnpackLimitPassed(`Unpacking stopped at the limit of ${limit}. The original is kept whole.`);
}

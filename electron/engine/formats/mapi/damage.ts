import type { Content } from '../../bytes/content.ts';
import { LIMITS } from '../../limits.ts';

export const TOO_LARGE = `it is over the limit of ${LIMITS.messageBytesInMemory / 2 ** 20} MiB for one message`;

/** What is wrong with the bytes being read, as a clause in plain words. Failures of the disk are never one of these. */
export class Damage extends Error {}

/** Enough for the most attachments that a message may have, at thirty properties each. */
const MOST_VALUES = 300_000;

/** A few bytes can declare a property, which costs far more to hold. This counts them across one item and all it holds. */
export class ValueAllowance {
  #left = MOST_VALUES;

  get isSpent(): boolean {
    return this.#left < 0;
  }

  spend(values: number): void {
    this.#left -= values;
    if (this.isSpent) throw new Damage(`it is over the limit of ${MOST_VALUES / 1000},000 properties`);
  }
}

/** Reading past the end of a buffer is damage too. */
export function isDamage(error: unknown): error is Error {
  return error instanceof Damage || error instanceof RangeError;
}

/** Any error other than damage is thrown on. */
export function causeOf(error: unknown): string {
  if (!isDamage(error)) throw error;
  return error instanceof Damage ? error.message : 'its structure is damaged';
}

export async function readWhole(content: Content): Promise<Buffer> {
  if (content.size > LIMITS.messageBytesInMemory) throw new Error(TOO_LARGE);
  return content.read(0, content.size);
}

import type { Reply } from '../contract/ipc.ts';
import { toFailure } from '../engine/system-errors.ts';

/** `action` completes "Could not …" for errors that do not explain themselves. */
export async function replyOf<T>(action: string, work: () => T | Promise<T>): Promise<Reply<T>> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    return { ok: false, failure: toFailure(error, action) };
  }
}

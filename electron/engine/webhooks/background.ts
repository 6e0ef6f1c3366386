import { setTimeout } from 'node:timers/promises';
import type { Library } from '../storage/library.ts';
import type { DeliverOptions } from './deliver.ts';

const POLL_MS = 2000;

/**
 * Delivers events as they fall due, whichever process stored them, until the signal aborts. It never rejects, and
 * loads nothing until there is something to send. Await it before closing the library.
 */
export async function deliverInBackground(
  library: Library,
  options: Omit<DeliverOptions, 'now'> & { signal: AbortSignal },
): Promise<void> {
  const { signal } = options;
  while (!signal.aborted) {
    try {
      if (isAnyDue(library)) await (await import('./deliver.ts')).deliverEvents(library, options);
    } catch {
      // The catalogue is busy or away. The events stay in it for the next round.
    }
    await setTimeout(POLL_MS, undefined, { signal }).catch(() => {});
  }
}

function isAnyDue(library: Library): boolean {
  const due = library.sql(`
    SELECT 1 FROM webhooks WHERE enabled AND EXISTS (
      SELECT 1 FROM outbox WHERE webhook_id = webhooks.id AND state = 'pending' AND due_at <= ?)`);
  return due.get(Date.now()) !== undefined;
}

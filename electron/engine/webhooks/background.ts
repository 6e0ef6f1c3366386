import { isAnyDue } from '../catalogue/outbox.ts';
import { log } from '../log.ts';
import { pause } from '../retry.ts';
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
      if (isAnyDue(library.catalogue)) await (await import('./deliver.ts')).deliverEvents(library, options);
    } catch (error) {
      log('delivering webhooks failed', error); // The events stay in the catalogue for the next round.
    }
    await pause(POLL_MS, signal);
  }
}

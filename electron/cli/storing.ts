import type { Ingest } from '../engine/ingest/ingest.ts';
import type { Session } from './session.ts';

/** Lends `work` an ingest, and afterwards reads the text of what it stored, unless --no-text was given. */
export async function storeWith(
  session: Session,
  { text }: { text: boolean },
  work: (ingest: Ingest) => Promise<void>,
): Promise<void> {
  const { Ingest } = await import('../engine/ingest/ingest.ts');
  const ingest = new Ingest(session.library());
  await work(ingest).finally(() => ingest.close());
  if (text) await readText(session);
  session.signal.throwIfAborted();
}

/** Makes the text inside attachments searchable. */
export async function readText(session: Session): Promise<void> {
  const { readPendingText } = await import('../engine/text/read-pending.ts');
  await readPendingText(session.library(), session);
}

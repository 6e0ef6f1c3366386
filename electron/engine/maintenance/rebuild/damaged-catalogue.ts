import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { IntrayError } from '../../../contract/failure.ts';
import { CATALOGUE_FILE, JOURNAL_FOLDER, PRIVATE_FOLDER, STAGING_FOLDER } from '../../layout.ts';
import { journalEntries } from '../../storage/journal.ts';
import { Library } from '../../storage/library.ts';
import { moveWithoutOverwriting } from '../../storage/no-clobber.ts';
import { abandonedStaging } from '../../storage/staging.ts';
import { toFailure } from '../../system-errors.ts';

export function isCatalogueSound(root: string): boolean {
  let library: Library | undefined;
  try {
    library = Library.open(root);
    return library.catalogue.isSound();
  } catch (error) {
    if (toFailure(error, 'check the catalogue').code === 'library-damaged') return false;
    throw error;
  } finally {
    library?.close();
  }
}

/** Keeps the damaged catalogue under another name, and leaves the library as one that has none yet. */
export function setCatalogueAside(root: string): void {
  const staging = join(root, STAGING_FOLDER);
  if (existsSync(staging) && abandonedStaging(root).length < readdirSync(staging).length) {
    throw new IntrayError('refused', `Another Intray is writing to ${root}. Close it, and rebuild again.`);
  }
  // Nothing says any more whether a journal entry committed, and undoing one that did would lose files.
  const journal = join(root, JOURNAL_FOLDER);
  if (existsSync(journal)) for (const entry of journalEntries(root)) rmSync(join(journal, entry));
  rmSync(staging, { recursive: true, force: true });

  const from = join(root, CATALOGUE_FILE);
  const to = join(root, PRIVATE_FOLDER, `catalogue-damaged-${new Date().toISOString().replaceAll(':', '-')}.sqlite`);
  for (const suffix of ['-wal', '-shm', '-journal', '']) {
    if (existsSync(from + suffix)) moveWithoutOverwriting(from + suffix, to + suffix);
  }
}

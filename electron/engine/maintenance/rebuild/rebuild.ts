import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { RebuildResult } from '../../../contract/archives.ts';
import { IntrayError } from '../../../contract/failure.ts';
import { digestOfFile } from '../../bytes/file-content.ts';
import { Salvage } from '../../catalogue/salvage.ts';
import { entriesOf } from '../../folder-entries.ts';
import type { JobOptions } from '../../job-progress.ts';
import { CATALOGUE_FILE, JOURNAL_FOLDER, PRIVATE_FOLDER, STAGING_FOLDER, TRASH_FOLDER } from '../../layout.ts';
import { journalEntries } from '../../storage/journal.ts';
import { Library } from '../../storage/library.ts';
import { moveWithoutOverwriting } from '../../storage/no-clobber.ts';
import { abandonedStaging } from '../../storage/staging.ts';
import { toFailure } from '../../system-errors.ts';
import { Adopter } from './adopter.ts';
import { type Orphan, OrphanPool, orphanGroups } from './orphans.ts';

const TRASHED_FILE = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}/;

/**
 * Replaces the catalogue if it is damaged, then catalogues every file that it does not know. No stored file is moved
 * or changed, and a second run continues an interrupted one. Close the library first.
 */
export async function rebuildLibrary(folder: string, { signal, onProgress }: JobOptions = {}): Promise<RebuildResult> {
  const root = resolve(folder);
  if (!existsSync(root)) throw new IntrayError('not-found', `There is no library at ${root}. Check the path.`);
  const replaced = !isCatalogueSound(root);
  if (replaced) setCatalogueAside(root);

  const library = Library.open(root);
  const salvage = new Salvage(root);
  const adopter = new Adopter(library, salvage);
  let done = 0;
  const orphanAt = async (path: string): Promise<Orphan> => {
    signal?.throwIfAborted();
    onProgress?.({ source: root, unit: 'files', done: done++, total: null });
    return { path, ...(await digestOfFile(library.absolute(path))) };
  };

  try {
    let catalogued = 0;
    for (const paths of orphanGroups(library)) {
      const pool = new OrphanPool();
      for (const path of paths) pool.add(await orphanAt(path));
      if (paths.length > 0) catalogued += await adopter.adopt(pool);
    }
    for (const entry of entriesOf(library.absolute(TRASH_FOLDER))) {
      const [id] = TRASHED_FILE.exec(entry.name) ?? [];
      if (!id || !entry.isFile || library.items.find(id)) continue;
      catalogued += await adopter.adoptTrashed(id, await orphanAt(`${TRASH_FOLDER}/${entry.name}`));
    }
    return { replaced, catalogued };
  } finally {
    salvage.close();
    library.close();
  }
}

function isCatalogueSound(root: string): boolean {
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
function setCatalogueAside(root: string): void {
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

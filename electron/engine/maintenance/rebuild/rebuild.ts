import { existsSync, readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { IntrayError } from '../../../contract/failure.ts';
import { digestOfFile } from '../../bytes/sha256.ts';
import { Salvage } from '../../catalogue/salvage.ts';
import type { JobOptions } from '../../job-progress.ts';
import { TRASH_FOLDER } from '../../layout.ts';
import { Library } from '../../storage/library.ts';
import { Adopter } from './adopter.ts';
import { isCatalogueSound, setCatalogueAside } from './damaged-catalogue.ts';
import { type Orphan, OrphanPool, orphanGroups } from './orphans.ts';

const TRASHED_FILE = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}/;

export interface RebuildResult {
  /** The old catalogue was damaged or missing. If there was one, it is kept in the library's private folder. */
  replaced: boolean;
  /** How many files became items. */
  catalogued: number;
}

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
    for (const entry of readdirSync(library.absolute(TRASH_FOLDER), { withFileTypes: true })) {
      const [id] = TRASHED_FILE.exec(entry.name) ?? [];
      if (!id || !entry.isFile() || library.items.find(id)) continue;
      catalogued += await adopter.adoptTrashed(id, await orphanAt(`${TRASH_FOLDER}/${entry.name}`));
    }
    return { replaced, catalogued };
  } finally {
    salvage.close();
    library.close();
  }
}

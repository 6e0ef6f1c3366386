import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join, posix, resolve } from 'node:path';
import type { RebuildResult } from '../../contract/archives.ts';
import { codeOf, IntrayError } from '../../contract/failure.ts';
import { Salvage } from '../catalogue/salvage.ts';
import { eachEntryOf, entriesOf } from '../folder-entries.ts';
import { StagePool } from '../ingest/unpack/stage-pool.ts';
import type { JobOptions } from '../job-progress.ts';
import {
  CATALOGUE_FILE,
  isClutter,
  isSystemFolder,
  JOURNAL_FOLDER,
  PRIVATE_FOLDER,
  STAGING_FOLDER,
  TRASH_FOLDER,
} from '../layout.ts';
import { journalEntries } from '../storage/journal.ts';
import { Library } from '../storage/library.ts';
import { moveWithoutOverwriting } from '../storage/no-clobber.ts';
import { abandonedStaging } from '../storage/staging.ts';
import { readError, toFailure } from '../system-errors.ts';
import { Adopter } from './adopt/adopter.ts';
import { Finder } from './adopt/finder.ts';
import { Rescanner } from './rescan/rescan.ts';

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
  try {
    library.catalogue.recoveryCopy.update();
    // A file that staff moved is still its item's, not a new one.
    if (!library.items.isEmpty) await new Rescanner(library).followMoves({ signal });
    const catalogued = await catalogueUnknownFiles(library, { signal, onProgress });
    library.catalogue.recoveryCopy.forgetEarlierItems();
    return { replaced, catalogued };
  } finally {
    library.close();
  }
}

/** Gives how many items that made. A file that cannot be read does not keep out the others, but fails it in the end. */
async function catalogueUnknownFiles(library: Library, { signal, onProgress }: JobOptions): Promise<number> {
  const salvage = new Salvage(library.root);
  const [finder, pool] = [new Finder(library, salvage), new StagePool()];
  let [total, done] = [0, 0];
  let failure: IntrayError | undefined;
  const onFailure = (path: string, error: unknown): void => {
    // It has gone, or has a name that no item can have, which "verify" reports.
    if (!/^(exists|ENOENT)$/.test(codeOf(error))) failure ??= readError(error, path);
  };
  const onAdopted = (): void => {
    done += 1;
    onProgress?.({ source: library.root, unit: 'files', done, total });
  };

  try {
    for (const { path, trashedId } of unknownFiles(library)) {
      signal?.throwIfAborted();
      onProgress?.({ source: library.root, unit: 'files', done: total++, total: null });
      await finder.add(path, { trashedId }).catch((error) => onFailure(path, error));
    }
    finder.recogniseMoved();
    await new Adopter(library, pool, finder.files, { extracts: false, signal, onAdopted, onFailure }).run();
  } finally {
    await pool.close();
    finder.close();
    salvage.close();
  }
  if (failure)
    throw new IntrayError(failure.code, `${failure.message} Then rebuild again; the other files are catalogued.`);
  return done;
}

function* unknownFiles(library: Library): Generator<{ path: string; trashedId?: string }> {
  for (const path of filesBelow(library, '')) if (library.catalogue.paths.spellingOf(path) !== path) yield { path };
  for (const { name, isFile } of eachEntryOf(library.absolute(TRASH_FOLDER))) {
    const [trashedId] = TRASHED_FILE.exec(name) ?? [];
    if (trashedId && isFile && !library.items.find(trashedId)) yield { path: `${TRASH_FOLDER}/${name}`, trashedId };
  }
}

function* filesBelow(library: Library, folder: string): Generator<string> {
  for (const { name, isFile, isFolder } of entriesOf(library.absolute(folder))) {
    const path = posix.join(folder, name);
    if (isFile && !isClutter(name)) yield path;
    else if (isFolder && path !== PRIVATE_FOLDER && !isSystemFolder(path)) yield* filesBelow(library, path);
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

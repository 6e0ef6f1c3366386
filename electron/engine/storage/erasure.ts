import { rmSync } from 'node:fs';
import { codeOf, IntrayError } from '../../contract/failure.ts';
import type { Erasure } from '../../contract/history.ts';
import type { Catalogue } from '../catalogue/catalogue.ts';
import { forgetMentions } from '../catalogue/erasure/mentions.ts';
import { emptyWriteAheadLog, rewriteCatalogue } from '../catalogue/erasure/rewrite.ts';
import { erasureState, holdersOfTrash, isErased, noteErasureStep } from '../catalogue/erasure/rows.ts';
import { type FileLock, isLocked, takeLock } from '../catalogue/sqlite/file-lock.ts';
import type { CatalogueWriter } from '../catalogue/writer.ts';
import { eachEntryOf } from '../folder-entries.ts';
import type { JobOptions } from '../job-progress.ts';
import { PRIVATE_FOLDER, STAGING_FOLDER, TRASH_FOLDER } from '../layout.ts';
import { log } from '../log.ts';
import { WAIT_MS, whenFree } from '../retry.ts';
import { toFailure } from '../system-errors.ts';
import { flushFolderSync } from './flush.ts';
import { abandonedStaging, discard } from './staging.ts';

// One transaction deletes the rows and notes that an erasure has begun. Every later step may be repeated, and whoever
// opens the library next does so until all of them have succeeded.

/** Held while those steps run, so that others do not start on them too. */
const LOCK_FILE = `${STAGING_FOLDER}/erasure.lock`;
const SET_ASIDE_CATALOGUE = /^catalogue-damaged-.*\.sqlite(-wal|-shm|-journal)?$/;
const ID_LENGTH = 36;

/** As much of the library as this needs. It cannot be imported, since opening one resumes an erasure. */
interface Library {
  root: string;
  catalogue: Catalogue;
  absolute(path: string): string;
  write<T>(work: (write: { writer: CatalogueWriter }) => T): T;
}

type OnProgress = JobOptions['onProgress'];

/** Deletes everything in the trash, and leaves no word of it in any of the library's own files. */
export function eraseTrash(library: Library, onProgress?: OnProgress): Erasure {
  const { deleted, stillIn } = library.write(({ writer }) => ({
    stillIn: holdersOfTrash(library.catalogue),
    deleted: writer.eraseTrash((done, total) => onProgress?.({ source: 'Erasing', unit: 'files', done, total })),
  }));
  try {
    finish(library, WAIT_MS.brief, onProgress);
  } catch (error) {
    const { code, message } = toFailure(error, 'clear their traces');
    const holders = stillIn.map(({ path }) => ` Their content is also in ${path}.`).join('');
    const next = 'Intray tries again whenever the library is opened or its trash emptied.';
    throw new IntrayError(code, `The items are deleted, but not yet erased. ${message} ${next}${holders}`, {
      cause: error,
    });
  }
  return { deleted, ...(stillIn.length > 0 && { stillIn }) };
}

/** Completes what a kill, a fault or an earlier release left. False if it must be tried again, as when the library is busy. */
export function resumeErasure(library: Library): boolean {
  try {
    if (isFinished(library) || isLocked(library.absolute(LOCK_FILE))) return true;
    library.catalogue.withoutWaiting(() => finish(library, WAIT_MS.none));
    return true;
  } catch (error) {
    log('finishing an erasure failed', error);
    return false;
  }
}

function isFinished({ catalogue }: Library): boolean {
  const { begun, finished } = erasureState(catalogue);
  return finished === begun;
}

function finish(library: Library, waitMs: number, onProgress?: OnProgress): void {
  if (isFinished(library)) return;
  const { catalogue, root } = library;
  let lock: FileLock | undefined;
  try {
    const { begun, rewritten } = library.write(() => {
      for (const path of abandonedStaging(root)) discard(path);
      lock = lockIfFree(library.absolute(LOCK_FILE));
      // First, since rewriting needs the room. Under the write lock, since an import may bring an id back.
      deleteFiles(library, waitMs);
      forgetMentions(catalogue);
      return erasureState(catalogue);
    });
    if (rewritten < begun) {
      rewriteCatalogue(root, (done, total) =>
        onProgress?.({ source: 'Clearing the catalogue', unit: 'steps', done, total }),
      );
      library.write(() => noteErasureStep(catalogue, 'rewritten', begun));
    }
    emptyWriteAheadLog(catalogue);
    // Each write has tried this already, but passes over a failure.
    catalogue.recoveryCopy.update();
    catalogue.recoveryCopy.forgetEarlierItems();
    library.write(() => noteErasureStep(catalogue, 'finished', begun));
  } finally {
    lock?.close();
    if (lock) discard(library.absolute(LOCK_FILE));
  }
}

/** Two may take the same steps at once, which only costs time. */
function lockIfFree(path: string): FileLock | undefined {
  try {
    return takeLock(path);
  } catch (error) {
    if (codeOf(error).startsWith('SQLITE_BUSY')) return undefined;
    throw error;
  }
}

/** A damaged catalogue cannot be edited, so it goes whole. A file that is held does not keep the others. */
function deleteFiles(library: Library, waitMs: number): void {
  const failures: unknown[] = [];
  const isDoomed = {
    [TRASH_FOLDER]: (name: string) => isErased(library.catalogue, name.slice(0, ID_LENGTH)),
    [PRIVATE_FOLDER]: (name: string) => SET_ASIDE_CATALOGUE.test(name),
  };
  const deleteIn = (folder: string, matches: (name: string) => boolean): number => {
    let found = 0;
    for (const { name } of eachEntryOf(library.absolute(folder))) {
      if (!matches(name)) continue;
      found += 1;
      const remove = (): void => rmSync(library.absolute(`${folder}/${name}`), { force: true });
      try {
        whenFree(remove, failures.length === 0 ? waitMs : WAIT_MS.none);
      } catch (error) {
        failures.push(error);
      }
    }
    return found;
  };
  for (const [folder, matches] of Object.entries(isDoomed)) {
    // Some file systems skip names when a folder changes while it is listed.
    for (let before = Infinity, found = deleteIn(folder, matches); found > 0 && found < before; ) {
      [before, found] = [found, deleteIn(folder, matches)];
    }
    flushFolderSync(library.absolute(folder));
  }
  if (failures.length > 0) throw failures[0];
}

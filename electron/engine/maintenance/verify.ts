import { once } from 'node:events';
import { lstatSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import type { Finding } from '../../contract/archives.ts';
import { codeOf, messageOf } from '../../contract/failure.ts';
import { advice } from '../advice.ts';
import { LOCK_WAIT_MS } from '../catalogue/catalogue.ts';
import type { StoredFile } from '../catalogue/items.ts';
import { stemOf } from '../filing/names.ts';
import { type JobOptions, JobProgress } from '../job-progress.ts';
import { CATALOGUE_FILE, isClutter, isIgnored, PRIVATE_FOLDER, TRASH_FOLDER } from '../layout.ts';
import { distPath } from '../locations.ts';
import { logged } from '../log.ts';
import { awaitedLater } from '../retry.ts';
import type { Library } from '../storage/library.ts';
import { currentPathOf, FileFault, StoredFiles, whileSettled } from '../storage/stored-files.ts';
import { type Found, walk } from '../storage/walk.ts';
import { adviceOnCatalogue, readError } from '../system-errors.ts';

export interface VerifyReport {
  files: number;
  bytes: number;
}

export interface VerifyOptions extends JobOptions {
  onFinding(finding: Finding): void;
}

/** Checks every file against the catalogue, and the catalogue itself. Others may write meanwhile. */
export async function verifyLibrary(library: Library, options: VerifyOptions): Promise<VerifyReport> {
  const report: VerifyReport = { files: 0, bytes: 0 };
  const progress = new JobProgress(library.root, options);
  const note = options.onFinding;

  // Left to finish even after a cancel: SQLite's call cannot be stopped safely.
  const workerData = { path: library.absolute(CATALOGUE_FILE), timeout: LOCK_WAIT_MS };
  const checker = new Worker(distPath('integrity.worker.cjs'), { workerData }).on(
    'error',
    logged('checking the catalogue failed'),
  );
  const checked = awaitedLater(once(checker, 'message', { signal: options.signal }));

  const faults: string[] = [];
  try {
    progress.start(library.items.totalBytes());
    const files = new StoredFiles(library);
    for (const file of library.items.everyFile()) {
      const finding = await checkFile(files, file, progress);
      if (finding) note(finding);
      report.files += 1;
      report.bytes += file.size;
    }
    await findStrays(library, progress, note);
  } catch (error) {
    if (!codeOf(error).startsWith('SQLITE_CORRUPT')) throw error;
    faults.push(`${messageOf(error)}, so not every file was checked`);
  }

  faults.push(...(await checked)[0]);
  if (faults.length > 0) {
    const message = `The catalogue is damaged (${faults.join('; ')}). ${adviceOnCatalogue()}`;
    note({ problem: 'catalogue', path: CATALOGUE_FILE, message });
  }
  return report;
}

async function checkFile(files: StoredFiles, file: StoredFile, progress: JobProgress): Promise<Finding | undefined> {
  let left = file.size;
  try {
    for (const chunk of files.read(file)) {
      left -= chunk.length;
      await progress.advance(chunk.length);
    }
    return undefined;
  } catch (error) {
    await progress.advance(left);
    if (!files.library.items.find(file.id)) return undefined; // The trash was emptied meanwhile.
    if (!(error instanceof FileFault)) throw error;
    const path = currentPathOf(files.library, file);
    const message = path.startsWith(TRASH_FOLDER)
      ? `${file.path} is in the trash, and its file there, ${path}, is ${error.problem}. Import a backup, or empty the trash.`
      : error.message;
    return { problem: error.problem, path, id: file.id, message };
  }
}

async function findStrays(library: Library, progress: JobProgress, note: (finding: Finding) => void): Promise<void> {
  const everything = walk(library.root, {
    enters: ({ path }) => !path.startsWith(`${PRIVATE_FOLDER}/`) || `${path}/`.startsWith(`${TRASH_FOLDER}/`),
    onUnreadable: ({ path }, error) => note({ problem: 'unreadable', path, message: readError(error, path).message }),
  });
  for await (const found of everything) {
    await progress.advance();
    const { path, name } = found;
    if (isClutter(name) || path === `${PRIVATE_FOLDER}/${name}`) continue;
    // The first look takes no lock, so it may see a file whose item is about to be committed.
    if (isStray(library, found) && whileSettled(library, () => isStray(library, found))) {
      note({ problem: 'stray', path, message: `${path} belongs to no item. ${adviceOnStray(path)}` });
    }
  }
}

function adviceOnStray(path: string): string {
  return path.split('/').some(isIgnored)
    ? 'It seems to be another program’s own. Delete it or move it out, once that has finished with it.'
    : advice({
        window: 'Leave it for Intray to take in, or move it out.',
        commandLine: 'Run "intray rescan" to follow it or take it in, or move it out.',
      });
}

function isStray(library: Library, { path, name, location }: Found): boolean {
  const expected = path.startsWith(TRASH_FOLDER)
    ? pathInTrash(library, name)
    : library.catalogue.paths.spellingOf(path);
  if (expected === path) return false;
  const identityOf = (file: string | Buffer): bigint | undefined =>
    lstatSync(file, { bigint: true, throwIfNoEntry: false })?.ino;
  const identity = identityOf(location);
  // Where the file system ignores case or normalises names, another spelling is the same file.
  return identity !== undefined && (expected === undefined || identity !== identityOf(library.absolute(expected)));
}

function pathInTrash(library: Library, name: string): string | undefined {
  const item = library.items.find(stemOf(name));
  return item && currentPathOf(library, item);
}

import { posix } from 'node:path';
import { codeOf } from '../../contract/failure.ts';
import type { Folder } from '../../contract/filing.ts';
import { archiveBeside } from '../catalogue/members.ts';
import { pathKey } from '../catalogue/paths.ts';
import { entriesOf } from '../folder-entries.ts';
import { JobProgress } from '../job-progress.ts';
import { isMonthFolder, isSystemFolder, PRIVATE_FOLDER } from '../layout.ts';
import { spelledFolder } from './edits/destination.ts';
import type { Library } from './library.ts';

/** A folder that lists more items than this is not read just to learn whether it has an empty subfolder. */
const LARGEST_PEEK = 2000;
const YEAR = /^\d{4}$/;

let collator: Intl.Collator | undefined;
const latestListings = new WeakMap<Library, Promise<string[]>>();

/**
 * The folders on disk directly in one, less those that messages and archives have to themselves. Other queries are
 * answered meanwhile, since the window asks again after every change.
 */
export async function listFolders(library: Library, given: string, signal: AbortSignal): Promise<Folder[]> {
  const parent = spelledFolder(library, given);
  const { catalogue } = library;
  const progress = JobProgress.unreported(signal);
  const isInMailbox = catalogue.folders.ownFolderAround(parent) !== undefined;
  const paths = catalogue.snapshot(() => subfoldersOf(library, parent));
  const listed: Folder[] = [];
  for (const folder of catalogue.readEach(paths, (path) => describeFolder(library, path, isInMailbox))) {
    listed.push(folder);
    await progress.advance();
  }
  return listed;
}

function describeFolder(library: Library, path: string, isInMailbox: boolean): Folder {
  const { folders } = library.catalogue;
  const { count, below } = folders.countsOf(path);
  const isYear = YEAR.test(path) && count === 0 && subfoldersOf(library, path).some(isMonthFolder);
  const isMailbox = isInMailbox || folders.ownerOf(path) !== undefined;
  return {
    path,
    name: posix.basename(path),
    kind: isMailbox ? 'mailbox' : isYear || isMonthFolder(path) ? 'month' : 'folder',
    count,
    total: count + below,
    hasChildren: below > 0 || (count <= LARGEST_PEEK && subfoldersOf(library, path).length > 0),
  };
}

/** Every folder that items can be filed in, parents first. */
export function filingFolders(library: Library): string[] {
  return [...eachFilingFolder(library)];
}

function eachFilingFolder(library: Library): Iterable<string> {
  return library.catalogue.readEach(filingFoldersBelow(library, ''), (path) => path);
}

function* filingFoldersBelow(library: Library, parent: string): Generator<string> {
  for (const path of subfoldersOf(library, parent)) {
    if (isMonthFolder(path) || library.catalogue.folders.ownerOf(path)) continue;
    const isYear = YEAR.test(path) && subfoldersOf(library, path).some(isMonthFolder);
    if (!isYear) yield path;
    yield* filingFoldersBelow(library, path);
  }
}

/**
 * `filingFolders` for a query. A large library takes seconds, so other queries are answered meanwhile. A later
 * call starts afresh, and answers those that are under way too.
 */
export function listFilingFolders(library: Library, signal: AbortSignal): Promise<string[]> {
  async function list(): Promise<string[]> {
    const paths: string[] = [];
    const progress = JobProgress.unreported(signal);
    for (const path of eachFilingFolder(library)) {
      paths.push(path);
      await progress.advance();
      const latest = latestListings.get(library);
      if (latest && latest !== listing) return latest;
    }
    return paths;
  }
  const listing = list();
  latestListings.set(library, listing);
  return listing;
}

function subfoldersOf(library: Library, parent: string): string[] {
  const paths = namesOfFolders(library.absolute(parent)).map((name) => (parent ? `${parent}/${name}` : name));
  if (paths.length === 0) return [];
  const { folders } = library.catalogue;
  const [own, mailboxes] = [folders.ownKeysIn(parent), folders.mailboxKeysIn(parent)];
  collator ??= new Intl.Collator(undefined, { numeric: true });
  return paths
    .filter((path) => {
      if (isSystemFolder(path)) return false;
      const key = pathKey(path);
      if (mailboxes.has(key)) return true;
      if (own.has(key) || key === pathKey(PRIVATE_FOLDER)) return false;
      return !folders.ownerOf(path) && !archiveBeside(library.catalogue, path);
    })
    .sort(collator.compare);
}

/** None if it has gone or may not be read. Links are not followed. */
function namesOfFolders(folder: string): string[] {
  try {
    return entriesOf(folder).flatMap((entry) => (entry.isFolder ? entry.name : []));
  } catch (error) {
    if (/^(ENOENT|ENOTDIR|EACCES|EPERM)$/.test(codeOf(error))) return [];
    throw error;
  }
}

import { createHash } from 'node:crypto';
import { pathKey } from '../paths.ts';
import type { Connection } from '../sqlite/connection.ts';

/** The folders that a library had at one time, less its months and its messages' own. */
export interface FolderList {
  /** That library's id. */
  library: string;
  /** ISO 8601 in UTC. */
  at: string;
  folders: string[];
}

export function libraryId(catalogue: Connection): string {
  return catalogue.sql<string>('SELECT id FROM library').pluck().get() ?? '';
}

/** Whether a later state of that library's folders is known here: from another archive, or since it is this library. */
export function isOutdated(catalogue: Connection, { library, at }: FolderList): boolean {
  const later =
    library === libraryId(catalogue)
      ? "SELECT 1 FROM changes WHERE at > @at AND action IN ('folder-moved', 'folder-removed')"
      : 'SELECT 1 FROM imported_folders WHERE library = @library AND at >= @at';
  return catalogue.sql(later).get({ library, at }) !== undefined;
}

/** Those of the folders here that the last list from that library had, and this one has not. */
export function droppedFrom(catalogue: Connection, list: FolderList, here: string[]): string[] {
  const last = catalogue.sql<string>('SELECT digests FROM imported_folders WHERE library = ?').pluck();
  const dropped = new Set<string>(JSON.parse(last.get(list.library) ?? '[]'));
  for (const folder of list.folders) dropped.delete(digestOf(folder));
  return here.filter((folder) => dropped.has(digestOf(folder)));
}

export function rememberFolders(catalogue: Connection, { library, at, folders }: FolderList): void {
  const remember = catalogue.sql('INSERT OR REPLACE INTO imported_folders VALUES (?, ?, ?)');
  remember.run(library, at, JSON.stringify(folders.map(digestOf)));
}

/** In place of the name, which may be that of a client who is erased later. */
function digestOf(folder: string): string {
  return createHash('sha256').update(pathKey(folder)).digest('base64').slice(0, 16);
}

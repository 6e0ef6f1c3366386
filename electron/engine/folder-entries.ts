import { type Dirent, lstatSync, readdirSync } from 'node:fs';
import { opendir, readdir } from 'node:fs/promises';
import { join, sep } from 'node:path';

/** What a folder holds under one name. A link is neither a file nor a folder. */
export interface FolderEntry<Name = string> {
  name: Name;
  isFile: boolean;
  isFolder: boolean;
}

export function entriesOf(folder: string): FolderEntry[] {
  return readdirSync(folder, { withFileTypes: true }).map((entry) => describe(entry, () => join(folder, entry.name)));
}

/** The same in bytes, because on Linux a name need not be valid UTF-8. */
export async function rawEntriesOf(folder: Buffer): Promise<FolderEntry<Buffer>[]> {
  const prefix = folder.toString().endsWith(sep) ? folder : Buffer.concat([folder, Buffer.from(sep)]);
  const entries = await readdir(folder, { withFileTypes: true, encoding: 'buffer' });
  return entries.map((entry) => describe(entry, () => Buffer.concat([prefix, entry.name])));
}

/** Only the names, a few at a time, for a folder of any size. */
export async function* namesIn(folder: string): AsyncGenerator<string> {
  for await (const { name } of await opendir(folder)) yield name;
}

/** A listing on Windows calls every reparse point a link, OneDrive's files and folders too. `lstat` knows better. */
function describe<Name extends string | Buffer>(entry: Dirent<Name>, path: () => Name): FolderEntry<Name> {
  let type: Pick<Dirent, 'isFile' | 'isDirectory'> = entry;
  try {
    if (entry.isSymbolicLink()) type = lstatSync(path());
  } catch {
    // It has vanished or may not be looked at, so it stays a link, which nothing follows.
  }
  return { name: entry.name, isFile: type.isFile(), isFolder: type.isDirectory() };
}

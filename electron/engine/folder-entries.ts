import { type Dirent, lstatSync, opendirSync, readdirSync } from 'node:fs';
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

/**
 * The same in bytes, because on Linux a name need not be valid UTF-8. Each name waits as text, a character a byte, since
 * a buffer takes five times the memory.
 */
export async function* rawEntriesOf(folder: Buffer): AsyncGenerator<FolderEntry<Buffer>> {
  const prefix = withSeparator(folder);
  const entries: FolderEntry[] = [];
  // It is read to its end first, since Windows cannot move a folder that is open.
  for await (const entry of await opendir(folder, { encoding: 'buffer' as BufferEncoding, bufferSize: 256 })) {
    const raw = entry as unknown as Dirent<Buffer>;
    entries.push({ ...describe(raw, () => Buffer.concat([prefix, raw.name])), name: raw.name.toString('latin1') });
  }
  entries.sort((first, second) => (first.name < second.name ? -1 : 1));
  for (const entry of entries) yield { ...entry, name: Buffer.from(entry.name, 'latin1') };
}

/** Only their paths, in the same order and the same little memory. Each is made when it is taken. */
export async function rawPathsIn(folder: Buffer): Promise<Iterable<Buffer>> {
  const prefix = withSeparator(folder);
  const names = (await readdir(folder, 'latin1')).sort();
  function* paths(): Generator<Buffer> {
    for (const name of names) yield Buffer.concat([prefix, Buffer.from(name, 'latin1')]);
  }
  return paths();
}

/** A few at a time, for a folder of any size. It is open meanwhile. */
export function* eachEntryOf(folder: string): Generator<FolderEntry> {
  const listing = opendirSync(folder, { bufferSize: 256 });
  try {
    for (let entry = listing.readSync(); entry; entry = listing.readSync()) {
      const { name } = entry;
      yield describe(entry, () => join(folder, name));
    }
  } finally {
    listing.closeSync();
  }
}

/** Only the names, likewise, for a folder that may be far away. */
export async function* namesIn(folder: string): AsyncGenerator<string> {
  for await (const { name } of await opendir(folder)) yield name;
}

function withSeparator(folder: Buffer): Buffer {
  return folder.toString().endsWith(sep) ? folder : Buffer.concat([folder, Buffer.from(sep)]);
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

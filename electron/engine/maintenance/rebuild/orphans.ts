import { posix } from 'node:path';
import type { Digest } from '../../bytes/write-chunks.ts';
import { entriesOf } from '../../folder-entries.ts';
import { isClutter, isSystemFolder, PRIVATE_FOLDER } from '../../layout.ts';
import type { Library } from '../../storage/library.ts';

/** A file in the library that the catalogue does not know. */
export interface Orphan extends Digest {
  path: string;
}

/** A message's own folder is the third: year, month, message. */
const INPUT_DEPTH = 3;

/** The orphans' paths, in groups that hold each stored input whole. */
export function* orphanGroups(library: Library, folder = '', depth = 1): Generator<string[]> {
  for (const { path, isFolder } of childrenOf(library, folder)) {
    if (isFolder && depth < INPUT_DEPTH) yield* orphanGroups(library, path, depth + 1);
    else yield (isFolder ? filesBelow(library, path) : [path]).filter((file) => !library.catalogue.paths.has(file));
  }
}

/** The orphans of one group, from which a message's parts are taken by their hashes. */
export class OrphanPool {
  readonly #byHash = new Map<string, Orphan[]>();

  add(orphan: Orphan): void {
    if (!this.#byHash.get(orphan.sha256)?.push(orphan)) this.#byHash.set(orphan.sha256, [orphan]);
  }

  /** What came out of a file lies deeper than it, or beside it and is smaller. */
  outermostFirst(): Orphan[] {
    return [...this.#byHash.values()]
      .flat()
      .sort((first, second) => depthOf(first) - depthOf(second) || second.size - first.size);
  }

  /** False if it was taken before. */
  claim(orphan: Orphan): boolean {
    const equals = this.#byHash.get(orphan.sha256) ?? [];
    return equals.includes(orphan) && equals.splice(equals.indexOf(orphan), 1).length > 0;
  }

  /** The file with these bytes in or below `folder`; among equals, the nearest, and then the one of this name. */
  take(sha256: string, folder: string, name = ''): Orphan | undefined {
    const distance = (orphan: Orphan): number => depthOf(orphan) * 2 - Number(posix.basename(orphan.path) === name);
    const [best] = (this.#byHash.get(sha256) ?? [])
      .filter(({ path }) => path.startsWith(`${folder}/`))
      .sort((first, second) => distance(first) - distance(second));
    return best && this.claim(best) ? best : undefined;
  }
}

function depthOf({ path }: Orphan): number {
  return path.split('/').length;
}

function filesBelow(library: Library, folder: string): string[] {
  return childrenOf(library, folder).flatMap(({ path, isFolder }) => (isFolder ? filesBelow(library, path) : [path]));
}

function childrenOf(library: Library, folder: string): { path: string; isFolder: boolean }[] {
  return entriesOf(library.absolute(folder))
    .filter((entry) => entry.isFolder || (entry.isFile && !isClutter(entry.name)))
    .map((entry) => ({ path: posix.join(folder, entry.name), isFolder: entry.isFolder }))
    .filter(({ path }) => path !== PRIVATE_FOLDER && !isSystemFolder(path))
    .sort((first, second) => (first.path < second.path ? -1 : 1));
}

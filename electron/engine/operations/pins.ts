import { statSync } from 'node:fs';
import type { Pin } from '../../contract/shelf.ts';
import { parseFolder } from '../filing/typed-names.ts';
import { filingFolders } from '../storage/folder-tree.ts';
import type { Library } from '../storage/library.ts';
import type { Handlers } from './context.ts';

export const handlers = {
  'follow-pins'(pins, { library }) {
    let folders: string[] | undefined;

    function follow({ path, identity }: Pin): Pin {
      const atPath = { path, identity: identityOf(library, path) };
      if (identity === undefined) return atPath;
      // Where names ignore case, the old path of a folder that changed only in case still leads to it, which will do.
      if (atPath.identity === identity) return atPath;
      folders ??= filingFolders(library);
      const moved = folders.filter((folder) => identityOf(library, folder) === identity);
      // Some network drives give every folder the same number.
      return moved[0] !== undefined && moved.length === 1 ? { path: moved[0], identity } : atPath;
    }

    return [...new Map(pins.map(follow).map((pin) => [pin.path, pin])).values()];
  },
} satisfies Partial<Handlers>;

/** The time tells a folder from a later one that was given its number again. */
function identityOf(library: Library, folder: string): string | undefined {
  try {
    const stats = statSync(library.absolute(parseFolder(folder)), { bigint: true });
    return stats.isDirectory() ? `${stats.ino}-${stats.birthtimeNs}` : undefined;
  } catch {
    return undefined; // Gone, unreadable or no folder of the library's: the shelf shows it as gone.
  }
}

import { statSync } from 'node:fs';
import type { Pin } from '../../contract/shelf.ts';
import { parseFolder } from '../filing/typed-names.ts';
import { listFilingFolders } from '../storage/folder-tree.ts';
import type { Library } from '../storage/library.ts';
import type { Handlers } from './context.ts';

export const handlers = {
  async 'follow-pins'(pins, { library, signal }) {
    let folders: Promise<string[]> | undefined;

    async function follow({ path, identity }: Pin): Promise<Pin> {
      const atPath = { path, identity: identityOf(library, path) };
      if (identity === undefined) return atPath;
      // Where names ignore case, the old path of a folder that changed only in case still leads to it, which will do.
      if (atPath.identity === identity) return atPath;
      folders ??= listFilingFolders(library, signal);
      const moved = (await folders).filter((folder) => identityOf(library, folder) === identity);
      // Some network drives give every folder the same number.
      return moved[0] !== undefined && moved.length === 1 ? { path: moved[0], identity } : atPath;
    }

    const followed = await Promise.all(pins.map(follow));
    return [...new Map(followed.map((pin) => [pin.path, pin])).values()];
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

import { pathKey } from '../../catalogue/paths.ts';
import { MAX_PATH_LENGTH, safeName } from '../../filing/names.ts';
import type { PathAllocator } from '../../filing/path-allocator.ts';
import { CHECKSUM_FILE, INDEX_FILE, MANIFEST_FILE } from '../layout.ts';

// BagIt validators disagree about `%`. The rest, which a list of checksums cannot hold or the archive needs for itself,
// come only from files that were put in the library by hand and catalogued where they lay.
const AWKWARD = /[%\\\p{Cc}]/gu;
const OWN_FILES = new Set([MANIFEST_FILE, INDEX_FILE, CHECKSUM_FILE].map(pathKey));

/** Chooses the paths of items in an archive: their own wherever that is possible. */
export class ExportedNames {
  readonly #paths: PathAllocator;
  /** The new last name for a path in the library. */
  readonly #renamed = new Map<string, string>();
  readonly #taken = new Set<string>();

  constructor(paths: PathAllocator) {
    this.#paths = paths;
  }

  pathFor(path: string): string {
    const names = path.split('/');
    return names
      .map((name, index) => {
        if (name.search(AWKWARD) < 0 && !(index === 0 && OWN_FILES.has(pathKey(name)))) return name;
        const prefix = [...names.slice(0, index), ''].join('/');
        return this.#renamed.get(prefix + name) ?? this.#rename(prefix, name, index < names.length - 1);
      })
      .join('/');
  }

  #rename(prefix: string, name: string, isFolder: boolean): string {
    for (let counter = 1; ; counter += 1) {
      const candidate = safeName(name.replace(AWKWARD, '_'), { maxLength: MAX_PATH_LENGTH, counter, isFolder });
      const key = pathKey(prefix + candidate);
      if (this.#taken.has(key) || OWN_FILES.has(key) || !this.#paths.isFree(prefix + candidate)) continue;
      this.#taken.add(key);
      this.#renamed.set(prefix + name, candidate);
      return candidate;
    }
  }
}

import type { LargeMap } from '../../catalogue/sqlite/large-map.ts';
import { foldersAbove } from '../../layout.ts';
import type { Collections } from './collections/collections.ts';
import type { LargeList } from './collections/large-list.ts';

/** Where the nearest unchanged item in a folder lies. */
type Use = 'directly' | 'below' | 'nowhere';

/** The folders that a survey saw. They are only listed, since most surveys find nothing moved and ask about none. */
export class SeenFolders {
  /** Shallowest first. */
  readonly all: LargeList<string>;
  readonly #used: LargeList<string>;
  #lastUsed: string | undefined;

  constructor(private readonly collections: Collections) {
    this.all = collections.list(['']);
    this.#used = collections.list();
  }

  /** An unchanged item lies directly in it. */
  noteUsed(folder: string): void {
    if (folder !== this.#lastUsed) this.#used.push(folder);
    this.#lastUsed = folder;
  }

  /** Of those among the keys of `wanted` that exist. It reads through all, so ask for many at once. */
  usesOf(wanted: LargeMap<unknown>): LargeMap<Use> {
    const uses = this.collections.map<Use>();
    if (wanted.size === 0) return uses;
    for (const folder of this.all) if (wanted.has(folder)) uses.set(folder, 'nowhere');
    if (uses.size === 0) return uses;
    for (const folder of this.#used) {
      if (uses.has(folder)) uses.set(folder, 'directly');
      for (const above of foldersAbove(folder)) if (uses.get(above) === 'nowhere') uses.set(above, 'below');
    }
    return uses;
  }

  /** All but those that were noted as used in their turn. */
  *unused(): Generator<string> {
    const used = this.#used[Symbol.iterator]();
    let next = used.next();
    for (const folder of this.all) {
      if (folder === next.value) next = used.next();
      else yield folder;
    }
  }
}

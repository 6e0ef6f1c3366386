import { lstatSync } from 'node:fs';
import { digestOfFile } from '../../bytes/file-content.ts';
import { type EarlierItem, EarlierItems } from '../../catalogue/recovery/earlier-items.ts';
import { type FoundFile, FoundFiles } from '../../catalogue/recovery/found-files.ts';
import type { Salvage } from '../../catalogue/salvage.ts';
import { stampOf } from '../../catalogue/stamps.ts';
import type { Library } from '../../storage/library.ts';
import { discard } from '../../storage/staging.ts';

const OWNER_MAY_WRITE = 0o200;

/** Hashes the files that are to be catalogued, and recognises those that a lost catalogue knew. */
export class Finder {
  readonly files: FoundFiles;
  readonly #scratchPath: string;
  readonly #earlier: EarlierItems;

  constructor(
    private readonly library: Library,
    private readonly salvage?: Salvage,
  ) {
    this.#scratchPath = library.absolute(library.stagingPath());
    this.files = new FoundFiles(this.#scratchPath);
    this.#earlier = new EarlierItems(library.root);
  }

  async add(path: string, role: Pick<FoundFile, 'editOf' | 'trashedId'> = {}): Promise<void> {
    const location = this.library.absolute(path);
    // The stamp comes first, so that a change during the reading shows when the file is committed.
    const stats = lstatSync(location);
    const { sha256 } = await digestOfFile(location);
    const file = { path, sha256, ...stampOf(stats), isWritable: (stats.mode & OWNER_MAY_WRITE) > 0, ...role };
    this.files.add({ ...file, earlier: role.editOf ? undefined : this.#earlierAt(file) });
  }

  /** Call it after the last `add`. It recognises by their bytes the files that were moved while no catalogue followed. */
  recogniseMoved(): void {
    for (const file of this.files.outermostFirst()) {
      if (file.earlier || file.editOf || file.trashedId) continue;
      const [nearest] = this.#earlier
        .withHash(file.sha256)
        .filter(({ id }) => this.#isUnclaimed(id))
        .sort((first, second) => sharedEnding(second.path, file.path) - sharedEnding(first.path, file.path));
      if (nearest) this.files.add({ ...file, earlier: this.#earlier.byId(nearest.id) });
    }
  }

  close(): void {
    this.#earlier.close();
    this.files.close();
    discard(this.#scratchPath);
  }

  #earlierAt({ path, sha256, trashedId }: FoundFile): EarlierItem | undefined {
    for (const source of [this.#earlier, this.salvage]) {
      const earlier = trashedId ? source?.byId(trashedId) : source?.byPath(path);
      if (!earlier || !this.#isUnclaimed(earlier.item.id)) continue;
      if (trashedId || (!earlier.trashedWith && (earlier.item.sha256 === sha256 || earlier.editable))) return earlier;
    }
    return undefined;
  }

  #isUnclaimed(id: string): boolean {
    return !this.files.hasEarlier(id) && !this.library.items.find(id);
  }
}

function sharedEnding(first: string, second: string): number {
  let length = 0;
  while (length < first.length && first.at(-1 - length) === second.at(-1 - length)) length += 1;
  return length;
}

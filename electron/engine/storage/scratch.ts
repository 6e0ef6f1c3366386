import type { Library } from './library.ts';
import { discard } from './staging.ts';

/** One input's room in staging. */
export interface Scratch {
  /** The file or folder that will be moved into place, relative to the library. */
  entry: string;
  /** The same, absolute. */
  entryPath: string;
  /** For pieces too large to wait in memory. */
  spillFolder: string;
}

export function newScratch(library: Library): Scratch {
  const entry = library.stagingPath();
  const entryPath = library.absolute(entry);
  return { entry, entryPath, spillFolder: `${entryPath}.spill` };
}

export function discardScratch({ entryPath, spillFolder }: Scratch): void {
  discard(entryPath);
  discard(spillFolder);
}

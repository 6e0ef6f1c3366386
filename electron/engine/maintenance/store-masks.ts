import { setImmediate } from 'node:timers/promises';
import { blocksToStore, storeMasks } from '../catalogue/search/stored-masks.ts';
import { log } from '../log.ts';
import type { Library } from '../storage/library.ts';

/** Keeps the searches of a large library quick. False if it could not, which costs only speed. */
export async function storeMissingMasks(library: Library, signal?: AbortSignal): Promise<boolean> {
  try {
    for (const block of blocksToStore(library.catalogue)) {
      if (signal?.aborted) break;
      library.write(() => storeMasks(library.catalogue, block));
      // So that an edit waits for one block at most.
      await setImmediate();
    }
    return true;
  } catch (error) {
    log('storing masks failed', error);
    return false;
  }
}

import { setImmediate } from 'node:timers/promises';
import { BLOCK_ITEMS, blocksToStore, storeMasks } from '../catalogue/search/stored-masks.ts';
import type { JobOptions } from '../job-progress.ts';
import { log } from '../log.ts';
import type { Library } from '../storage/library.ts';

/** Keeps the searches of a large library quick. False if it could not, which costs only speed. */
export async function storeMissingMasks(library: Library, { signal, onProgress }: JobOptions = {}): Promise<boolean> {
  try {
    const blocks = blocksToStore(library.catalogue);
    const total = blocks.length * BLOCK_ITEMS;
    for (const [index, block] of blocks.entries()) {
      if (signal?.aborted) break;
      onProgress?.({ source: 'preparing searches', unit: 'files', done: index * BLOCK_ITEMS, total });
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

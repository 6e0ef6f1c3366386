import { codeOf } from '../../../contract/failure.ts';
import { inGroups } from '../../groups.ts';
import { log } from '../../log.ts';
import type { Library } from '../../storage/library.ts';

export const EXPORTS_A_WRITE = 5000;

/** Puts an export in the history. Each id stands for all that came out of its item, too. */
export function recordExport(library: Library, ids: Iterable<string>): void {
  try {
    for (const group of inGroups(ids, EXPORTS_A_WRITE)) {
      library.write(({ writer }) => {
        for (const id of group) writer.note('exported', id);
      });
    }
  } catch (error) {
    // The archive is whole. A library that is read-only or full is the very one that must be exported.
    if (!codeOf(error).startsWith('SQLITE_READONLY')) log('recording an export failed', error);
  }
}

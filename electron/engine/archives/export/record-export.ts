import { codeOf } from '../../../contract/failure.ts';
import { WHOLE_LIBRARY } from '../../../contract/history.ts';
import type { Item } from '../../../contract/item.ts';
import { log } from '../../log.ts';
import type { Library } from '../../storage/library.ts';

/** Puts an export in the history: the outermost of `items`, which come parents first, or else the whole library. */
export function recordExport(library: Library, items?: Iterable<Pick<Item, 'id' | 'parentId'>>): void {
  try {
    const ids = items ? outermost(items) : [WHOLE_LIBRARY];
    library.write(({ writer }) => {
      for (const id of ids) writer.note('exported', id);
    });
  } catch (error) {
    // The archive is whole. A library that is read-only or full is the very one that must be exported.
    if (!codeOf(error).startsWith('SQLITE_READONLY')) log('recording an export failed', error);
  }
}

function outermost(items: Iterable<Pick<Item, 'id' | 'parentId'>>): string[] {
  const seen = new Set<string | null>();
  const ids: string[] = [];
  for (const { id, parentId } of items) {
    if (!seen.has(parentId)) ids.push(id);
    seen.add(id);
  }
  return ids;
}

import type { MayLeaveOpen } from '../../../contract/filing.ts';
import { isAtOrBelow } from '../../real-path.ts';
import { isOpenElsewhere, toFailure } from '../../system-errors.ts';
import type { Library } from '../library.ts';

/**
 * Makes a change, which is all or nothing, without those of the items that have a file open in another program.
 * Throws if that leaves none.
 */
export function exceptOpen<T extends object>(
  library: Library,
  verb: string,
  ids: string[],
  change: (ids: string[]) => T,
): T & MayLeaveOpen {
  try {
    return change(ids);
  } catch (error) {
    const { path } = isOpenElsewhere(error) ? error : {};
    if (path === undefined) throw error;
    const holders = new Set(ids.filter((id) => library.items.find(id) && hasFileAt(library, id, path)));
    // An attachment that is named along with its message stays with it.
    const isHeld = (id: string | null | undefined): boolean =>
      typeof id === 'string' && (holders.has(id) || isHeld(library.items.find(id)?.parentId));
    const openIds = new Set(ids.filter(isHeld));
    const rest = ids.filter((id) => !openIds.has(id));
    if (rest.length === 0 || rest.length === ids.length) throw error;

    const done = exceptOpen(library, verb, rest, change);
    const [first = ''] = holders;
    const failure = toFailure(error, `${verb} ${library.items.get(first).name}`);
    return { ...done, leftOpen: [{ ids: [...openIds], error: failure }, ...(done.leftOpen ?? [])] };
  }
}

function hasFileAt(library: Library, id: string, location: string): boolean {
  for (const file of library.items.filesInTree(id)) if (isAtOrBelow(library.locationOf(file), location)) return true;
  return false;
}

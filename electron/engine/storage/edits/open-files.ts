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
    const trees = ids.flatMap((id) => (library.items.find(id) ? [library.items.treeOf(id)] : []));
    const open = trees.filter((tree) => tree.some((item) => isAtOrBelow(library.locationOf(item), path))).flat();
    const openIds = new Set(open.map(({ id }) => id));
    const rest = ids.filter((id) => !openIds.has(id));
    if (rest.length === 0 || rest.length === ids.length) throw error;

    const done = exceptOpen(library, verb, rest, change);
    const failure = toFailure(error, `${verb} ${open[0]?.name}`);
    return {
      ...done,
      leftOpen: [{ ids: ids.filter((id) => openIds.has(id)), error: failure }, ...(done.leftOpen ?? [])],
    };
  }
}

import type { Item } from '../../contract/item.ts';
import type { RemoveResult } from '../../contract/operations.ts';
import { idsIn } from '../catalogue/chosen.ts';
import { matchedBy } from '../catalogue/search/selected.ts';
import { inGroups } from '../groups.ts';
import { JobProgress } from '../job-progress.ts';
import { removeItems } from '../storage/trash.ts';
import { toFailure } from '../system-errors.ts';
import type { Handlers } from './context.ts';

const ITEMS_A_WRITE = 200;

export const handlers = {
  async 'remove-matching'({ query, dryRun }, { library, job, report }) {
    const matched = matchedBy(library.catalogue, query);
    const progress = new JobProgress(query, job);
    const tell = (result: RemoveResult): void => report({ type: 'removed', result });

    const failed = new Set<string>();
    const isWithinFailed = ({ parentId }: Item): boolean =>
      failed.size > 0 && parentId !== null && (failed.has(parentId) || isWithinFailed(library.items.get(parentId)));

    /** An item that cannot be removed, such as an open file, fails alone and keeps its attachments. */
    async function remove(group: string[]): Promise<void> {
      await progress.advance();
      const items = [...library.items.findEach(group)].filter((item) => !isWithinFailed(item));
      try {
        const ids = items.map(({ id }) => id);
        if (!dryRun) removeItems(library, ids);
        for (const { id, path } of items) tell({ id, outcome: dryRun ? 'matched' : 'removed', path });
      } catch (error) {
        const [only] = items;
        if (items.length > 1) for (const { id } of items) await remove([id]);
        else if (only) {
          failed.add(only.id);
          tell({ id: only.id, outcome: 'failed', error: toFailure(error, `remove ${only.path}`) });
        }
      }
    }

    for (const group of inGroups(idsIn(library.catalogue, matched), ITEMS_A_WRITE)) await remove(group);
    return matched.size;
  },
} satisfies Partial<Handlers>;

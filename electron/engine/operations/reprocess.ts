import { hasOutdatedItems, markAllOutdated } from '../catalogue/reprocess-queue.ts';
import { checkNarrows, selectedIds } from '../catalogue/search/selected.ts';
import type { Handlers } from './context.ts';

export const handlers = {
  'is-outdated': (_, { library }) => hasOutdatedItems(library.catalogue),

  async reprocess({ query, ...request }, context) {
    const { library, report } = context;
    const { catalogue } = library;
    const { reprocess } = await import('../maintenance/reprocess/reprocess.ts');
    const options = await (await import('./add.ts')).addOptions(request, context);
    const ids = query === undefined ? undefined : selectedIds(catalogue, { query: checkNarrows(query) });
    if (!ids && !hasOutdatedItems(catalogue)) library.write(() => markAllOutdated(catalogue));
    return context.whileStoring(() =>
      reprocess(library, { ...options, ids, onResult: (result) => report({ type: 'reprocessed', result }) }),
    );
  },
} satisfies Partial<Handlers>;

import { hasOutdatedItems, markAllOutdated } from '../catalogue/reprocess-queue.ts';
import { matchedBy } from '../catalogue/search/selected.ts';
import type { Handlers } from './context.ts';

export const handlers = {
  'is-outdated': (_, { library }) => hasOutdatedItems(library.catalogue),

  async reprocess({ query, ...request }, context) {
    const { library, report } = context;
    const { catalogue } = library;
    const { reprocess } = await import('../maintenance/reprocess/reprocess.ts');
    const options = await (await import('./add.ts')).addOptions(request, context);
    const chosen = query === undefined ? undefined : matchedBy(catalogue, query);
    if (!chosen && !hasOutdatedItems(catalogue)) library.write(() => markAllOutdated(catalogue));
    return context.whileStoring(() =>
      reprocess(library, { ...options, chosen, onResult: (result) => report({ type: 'reprocessed', result }) }),
    );
  },
} satisfies Partial<Handlers>;

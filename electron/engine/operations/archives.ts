import { searchIds } from '../catalogue/search/search.ts';
import type { Handlers } from './context.ts';

export const handlers = {
  async export({ search, ...request }, context) {
    const { exportItems } = await import('../archives/export/export.ts');
    const { library } = context;
    return exportItems(library, search ? { ...request, ids: searchIds(library.catalogue, search) } : request, context);
  },

  async import({ source, identityFile }, context) {
    const { importArchive } = await import('../archives/import/import.ts');
    const { signal, onProgress, onResult } = context;
    const library = context.shared.library({ create: true });
    return context.whileStoring(() => importArchive(library, source, { identityFile, signal, onProgress, onResult }));
  },
} satisfies Partial<Handlers>;

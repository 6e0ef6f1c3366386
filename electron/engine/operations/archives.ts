import type { Finding } from '../../contract/archives.ts';
import type { Handlers } from './context.ts';

export const handlers = {
  async export(request, context) {
    const { exportItems } = await import('../archives/export/export.ts');
    const { library, signal, onProgress } = context;
    const onFinding = (finding: Finding): void => context.report({ type: 'finding', finding });
    return exportItems(library, request, { signal, onProgress, onFinding });
  },

  async 'verify-archive'({ source, identityFile }, { signal, onProgress, report }) {
    const { verifyArchive } = await import('../archives/verify-archive.ts');
    const onFinding = (finding: Finding): void => report({ type: 'finding', finding });
    return verifyArchive(source, { identityFile, signal, onProgress, onFinding });
  },

  async import({ source, identityFile }, context) {
    const { importArchive } = await import('../archives/import/import.ts');
    const { signal, onProgress, onResult } = context;
    const library = context.shared.library({ create: true });
    return context.whileStoring(() => importArchive(library, source, { identityFile, signal, onProgress, onResult }));
  },
} satisfies Partial<Handlers>;

import type { Finding } from '../../contract/archives.ts';
import type { Handlers } from './context.ts';

export const handlers = {
  async export(request, context) {
    const { exportItems } = await import('../archives/export/export.ts');
    const { library, job } = context;
    const onFinding = (finding: Finding): void => context.report({ type: 'finding', finding });
    return exportItems(library, request, { ...job, onFinding });
  },

  async 'verify-archive'({ source, identityFile }, { job, report }) {
    const { verifyArchive } = await import('../archives/verify-archive.ts');
    const onFinding = (finding: Finding): void => report({ type: 'finding', finding });
    return verifyArchive(source, { ...job, identityFile, onFinding });
  },

  async import({ source, identityFile }, context) {
    const { importArchive } = await import('../archives/import/import.ts');
    const { job, onResult } = context;
    const library = context.shared.library({ create: true });
    return context.whileStoring(() => importArchive(library, source, { ...job, identityFile, onResult }));
  },
} satisfies Partial<Handlers>;

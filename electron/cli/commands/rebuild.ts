import type { Register } from '../session.ts';
import { readText } from '../storing.ts';
import { count } from '../text.ts';

export const registerRebuild: Register = (program, session) => {
  program
    .command('rebuild')
    .description('replace a damaged catalogue, and catalogue the files that it does not know')
    .action(async () => {
      const { rebuildLibrary } = await import('../../engine/maintenance/rebuild/rebuild.ts');
      const { libraryRoot, signal, onProgress } = session;
      const result = await rebuildLibrary(libraryRoot, { signal, onProgress });
      const verdict = result.replaced ? 'Made a new catalogue' : 'The catalogue is sound';
      session.print(result, () => `${verdict}; added ${count(result.catalogued, 'file')} to it.`);
      await readText(session);
    });
};

import type { Register } from '../session.ts';
import { readText } from '../storing.ts';
import { count } from '../text.ts';

export const registerImport: Register = (program, session) => {
  program
    .command('import')
    .description('read an exported archive into the library, ids and all')
    .argument('<source>', 'a ZIP, an encrypted ZIP, a folder or a bag, here or at s3://bucket/key')
    .option('--identity-file <file>', 'the age identity that opens an encrypted ZIP')
    .option('--no-text', "leave reading the attachments' text for later")
    .action(async (source: string, { identityFile, text }: { identityFile?: string; text: boolean }) => {
      const { importArchive } = await import('../../engine/archives/import/import.ts');
      const { signal, onProgress } = session;
      const { stored, duplicates, failed } = await importArchive(session.library(), source, {
        identityFile,
        signal,
        onProgress,
        onResult(result) {
          if (result.outcome === 'failed') session.printFailure(result);
          else if (session.json) session.print(result, () => '');
        },
      });
      if (!session.json) {
        session.print({}, () => `Imported ${count(stored, 'item')}; ${duplicates} already there, ${failed} failed.`);
      }
      if (text) await readText(session);
      signal.throwIfAborted();
    });
};

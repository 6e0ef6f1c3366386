import { addKeyOptions, type KeyOptions, requireSecret } from '../key-options.ts';
import type { Register } from '../program.ts';
import { parseSha256, printResult } from '../results.ts';

export const register: Register = (program, session) => {
  const command = program
    .command('unlock')
    .description('decrypt an item that was stored locked, keeping the original')
    .argument('<id>')
    .option('--sha256 <hex>', 'store the result only if it has this hash', parseSha256);

  addKeyOptions(command).action(async (id: string, flags: KeyOptions & { sha256?: string }) => {
    const secret = await requireSecret(flags);
    const { Ingest } = await import('../../engine/ingest/ingest.ts');
    const { signal, onProgress } = session;
    const ingest = new Ingest(session.library({ mustExist: true }));
    try {
      printResult(session, await ingest.unlock(id, secret, { sha256: flags.sha256, signal, onProgress }));
    } finally {
      await ingest.close();
    }
  });
};

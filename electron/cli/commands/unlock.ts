import { addKeyOptions, type KeyOptions, requireSecret } from '../key-options.ts';
import { parseSha256, printResult } from '../results.ts';
import type { Register } from '../session.ts';
import { storeWith } from '../storing.ts';

export const registerUnlock: Register = (program, session) => {
  const command = program
    .command('unlock')
    .description('decrypt an item that was stored locked, keeping the original')
    .argument('<id>')
    .option('--sha256 <hex>', 'store the result only if it has this hash', parseSha256)
    .option('--no-text', "leave reading the result's text for later");

  addKeyOptions(command).action(async (id: string, flags: KeyOptions & { sha256?: string; text: boolean }) => {
    const secret = await requireSecret(flags);
    const { signal, onProgress } = session;
    session.library({ mustExist: true });
    await storeWith(session, flags, async (ingest) =>
      printResult(session, await ingest.unlock(id, secret, { sha256: flags.sha256, signal, onProgress })),
    );
  });
};

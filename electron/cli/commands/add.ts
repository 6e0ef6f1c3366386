import { IntrayError } from '../../contract/failure.ts';
import type { AddResult } from '../../contract/result.ts';
import type { Library } from '../../engine/storage/library.ts';
import { toFailure } from '../../engine/system-errors.ts';
import { addKeyOptions, type KeyOptions, secretFromOptions } from '../key-options.ts';
import { parseSha256, printResult } from '../results.ts';
import type { Register, Session } from '../session.ts';
import { inputsFrom } from '../sources.ts';
import { storeWith } from '../storing.ts';

interface AddFlags extends KeyOptions {
  name?: string;
  sha256?: string;
  text: boolean;
}

export const registerAdd: Register = (program, session) => {
  const command = program
    .command('add')
    .description('store files, folders, objects or standard input')
    .argument('<input...>', 'a file, a folder, s3://bucket/key, s3://bucket/prefix/, or - for standard input')
    .option('--name <name>', 'the name to store standard input under')
    .option('--sha256 <hex>', 'store it only if it has this hash, once decrypted', parseSha256)
    .option('--no-text', "leave reading the attachments' text for later");

  addKeyOptions(command).action(async (sources: string[], flags: AddFlags) => {
    checkStandardInput(sources, flags.name);
    const secret = await secretFromOptions(flags);
    const { signal, onProgress } = session;
    const library = openOrFailAll(session, sources);
    const inputs = inputsFrom(sources, flags.name ?? '', library.root, signal);
    const onResult = (result: AddResult): void => printResult(session, result);
    await storeWith(session, flags, (ingest) =>
      ingest.add(inputs, { secret, sha256: flags.sha256, signal, onProgress, onResult }),
    );
  });
};

/** A script reads one line for each input, also when none could be tried. */
function openOrFailAll(session: Session, sources: string[]): Library {
  try {
    return session.library();
  } catch (cause) {
    const error = toFailure(cause, 'open the library');
    if (session.json && error.code !== 'usage')
      for (const source of sources) printResult(session, { source, outcome: 'failed', error });
    throw cause;
  }
}

function checkStandardInput(sources: string[], name: string | undefined): void {
  const uses = sources.filter((source) => source === '-').length;
  if (uses > 1) throw new IntrayError('usage', 'Standard input (-) can be read only once.');
  if (uses === 1 && !name) throw new IntrayError('usage', 'Standard input has no name. Give it one with --name.');
  if (uses === 0 && name)
    throw new IntrayError('usage', '--name names standard input. Give - as an input, or leave it out.');
}

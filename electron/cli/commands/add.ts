import { IntrayError } from '../../contract/failure.ts';
import type { Input } from '../../engine/ingest/input.ts';
import { addKeyOptions, type KeyOptions, secretFromOptions } from '../key-options.ts';
import type { Register } from '../program.ts';
import { parseSha256, printResult } from '../results.ts';

interface AddFlags extends KeyOptions {
  name?: string;
  sha256?: string;
  text: boolean;
}

export const register: Register = (program, session) => {
  const command = program
    .command('add')
    .description('store files, folders or standard input')
    .argument('<input...>', 'a file, a folder, or - for standard input')
    .option('--name <name>', 'the name to store standard input under')
    .option('--sha256 <hex>', 'store it only if it has this hash, once decrypted', parseSha256)
    .option('--no-text', "leave reading the attachments' text for later");

  addKeyOptions(command).action(async (sources: string[], flags: AddFlags) => {
    checkStandardInput(sources, flags.name);
    const secret = await secretFromOptions(flags);
    const { Ingest } = await import('../../engine/ingest/ingest.ts');
    const library = session.library();
    const { signal, onProgress } = session;
    const ingest = new Ingest(library);
    try {
      await ingest.add(inputsFrom(sources, flags.name ?? '', library.root, signal), {
        secret,
        sha256: flags.sha256,
        signal,
        onProgress,
        onResult: (result) => printResult(session, result),
      });
    } finally {
      await ingest.close();
    }
    signal.throwIfAborted();
  });
};

function checkStandardInput(sources: string[], name: string | undefined): void {
  const uses = sources.filter((source) => source === '-').length;
  if (uses > 1) throw new IntrayError('usage', 'Standard input (-) can be read only once.');
  if (uses === 1 && !name) throw new IntrayError('usage', 'Standard input has no name. Give it one with --name.');
  if (uses === 0 && name)
    throw new IntrayError('usage', '--name names standard input. Give - as an input, or leave it out.');
}

async function* inputsFrom(sources: string[], name: string, root: string, signal: AbortSignal): AsyncIterable<Input> {
  const { addAbortSignal } = await import('node:stream');
  const { streamInput } = await import('../../engine/ingest/input.ts');
  const { inputsAt } = await import('../../engine/ingest/file-inputs.ts');
  for (const source of sources) {
    if (source === '-') yield streamInput({ source, name, chunks: addAbortSignal(signal, process.stdin) });
    else yield* inputsAt([source], root);
  }
}

import { InvalidArgumentError } from 'commander';
import { addKeyOptions, type KeyOptions, secretFromOptions } from '../key-options.ts';
import { printResult } from '../results.ts';
import { EXIT, type Register } from '../session.ts';
import { printable } from '../text.ts';

export const registerWatch: Register = (program, session) => {
  const command = program
    .command('watch')
    .description('store what is in a folder and what appears there, until Ctrl+C')
    .argument('<folder>')
    .option('--settle <seconds>', 'how long a file must stay unchanged before it is stored (default: 5)', parseSeconds);

  addKeyOptions(command).action(async (folder: string, flags: KeyOptions & { settle?: number }) => {
    const secret = await secretFromOptions(flags);
    const { signal, onProgress } = session;
    const { watchFolder } = await import('../../engine/watch/watch.ts');
    const { deliverInBackground } = await import('../../engine/webhooks/background.ts');
    const library = session.library();
    const ended = new AbortController();
    const delivering = deliverInBackground(library, { signal: ended.signal });
    try {
      await watchFolder(library, folder, {
        secret,
        signal,
        onProgress,
        mustExist: true,
        settleMs: flags.settle && flags.settle * 1000,
        onResult: (result) => printResult(session, result),
        onNotice: (text) => session.note(printable(text)),
      });
    } finally {
      ended.abort();
      await delivering;
    }
    // Being stopped is how it ends. Failures were reported as they came, and are tried again at the next start.
    session.status = EXIT.done;
  });
};

function parseSeconds(value: string): number {
  if (!/^\d+(\.\d+)?$/.test(value)) throw new InvalidArgumentError('Give a number of seconds, such as 30 or 0.5.');
  return Number(value);
}

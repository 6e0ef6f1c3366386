import { InvalidArgumentError, Option } from 'commander';
import { IntrayError } from '../../contract/failure.ts';
import type { DecryptRequest } from '../../contract/operations.ts';
import { toFailure } from '../../engine/system-errors.ts';
import { addKeyOptions, type KeyOptions, parseSha256, requireSecret } from '../key-options.ts';
import type { Register } from '../session.ts';
import { formatSize, printable } from '../text.ts';

interface DecryptFlags extends KeyOptions {
  range?: DecryptRequest['range'];
  sha256?: string;
}

export const registerDecrypt: Register = (program, session) => {
  const command = program
    .command('decrypt <input>')
    .description('decrypt a blob to a new file, without a library')
    .argument('<output>', 'a file that does not exist yet')
    .option('--range <first-last>', 'only these plaintext bytes, counted from 0, both included', parseRange)
    .addOption(
      new Option('--sha256 <hex>', 'write it only if the plaintext has this hash')
        .argParser(parseSha256)
        .conflicts('range'),
    );

  addKeyOptions(command).action(async (source: string, output: string, flags: DecryptFlags) => {
    if ([source, output].some((name) => name === '-' || name === '')) {
      throw new IntrayError('usage', 'decrypt reads one file and writes another. Give a name for each.');
    }
    const secret = await requireSecret(flags);
    let hasStarted = false;
    try {
      const { range, sha256 } = flags;
      const { doubt, ...digest } = await session.run('decrypt', { source, output, secret, range, sha256 }, () => {
        hasStarted = true;
      });
      const verdict = doubt ? { status: 'unverified', warnings: [doubt] } : { status: 'ok', warnings: [] };
      session.print({ source, outcome: 'decrypted', output, ...digest, ...verdict }, () =>
        printable(`decrypted  ${source} -> ${output} (${formatSize(digest.size)})`),
      );
      if (doubt && !session.json) session.note(`           unverified: ${doubt}`);
    } catch (error) {
      // A key that cannot be read is the command's fault, not the input's.
      if (!hasStarted) throw error;
      session.printFailure({ source, outcome: 'failed', error: toFailure(error, `decrypt ${source}`) });
    }
  });
};

function parseRange(value: string): DecryptRequest['range'] {
  const [, first, last] = /^(\d+)-(\d*)$/.exec(value) ?? [];
  const range = { first: Number(first), last: last ? Number(last) : Number.POSITIVE_INFINITY };
  if (range.first <= range.last) return range;
  throw new InvalidArgumentError('Give FIRST-LAST in rising order, such as 0-1023, or FIRST- to go to the end.');
}

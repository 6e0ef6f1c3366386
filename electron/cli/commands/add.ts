import { InvalidArgumentError } from 'commander';
import { IntrayError } from '../../contract/failure.ts';
import type { OperationReport } from '../../contract/operations.ts';
import { toFailure } from '../../engine/system-errors.ts';
import { addKeyOptions, type KeyOptions, parseSha256, requireSecret, secretFromOptions } from '../key-options.ts';
import type { Register } from '../session.ts';
import { EXIT } from '../session.ts';
import { expandOnWindows } from '../wildcards.ts';
import { addFilingOptions, type FilingFlags, filingFromOptions } from './filing.ts';
import { keepReadingScans, LANGUAGE_OPTION } from './ocr.ts';

interface AddFlags extends KeyOptions, FilingFlags {
  name?: string;
  sha256?: string;
  text: boolean;
  unpack: boolean;
}

interface WatchFlags extends KeyOptions, FilingFlags {
  settle?: number;
  unpack: boolean;
  ocr: boolean;
  lang?: string;
}

const NO_UNPACK = ['--no-unpack', 'store ZIP, 7z, RAR and tar archives without unpacking them'] as const;

export const registerAdd: Register = (program, session) => {
  const add = program
    .command('add')
    .description('store files, folders, objects or standard input')
    .argument('<input...>', 'a file, a folder, s3://bucket/key, s3://bucket/prefix/, or - for standard input')
    .option('--name <name>', 'the name to store standard input under')
    .option('--sha256 <hex>', 'store it only if it has this hash, once decrypted', parseSha256)
    .option(...NO_UNPACK)
    .option('--no-text', "leave reading the attachments' text for later");

  addKeyOptions(addFilingOptions(add)).action(async (given: string[], flags: AddFlags) => {
    const inputs = expandOnWindows(given);
    checkStandardInput(inputs, flags.name);
    const secret = await secretFromOptions(flags);
    const sources = inputs.map((source) => (source === '-' ? { source, name: flags.name ?? '' } : source));
    let hasStarted = false;
    const onReport = (report: OperationReport): void => {
      hasStarted = true;
      session.printReport(report);
    };
    await session
      .run(
        'add',
        { sources, secret, sha256: flags.sha256, noUnpack: !flags.unpack, ...filingFromOptions(flags) },
        onReport,
      )
      .catch((cause) => {
        // A script reads one line for each input, also when the library does not open.
        const error = toFailure(cause, 'open the library');
        if (session.json && !hasStarted && error.code !== 'usage' && error.code !== 'bad-key') {
          for (const source of inputs) session.printFailure({ source, outcome: 'failed', error });
        }
        throw cause;
      });
    await session.finishStoring(flags);
  });

  const unlock = program
    .command('unlock <id>')
    .description('decrypt an item that was stored locked, keeping the original')
    .option('--sha256 <hex>', 'store the result only if it has this hash', parseSha256)
    .option('--no-text', "leave reading the result's text for later");

  addKeyOptions(unlock).action(async (id: string, flags: AddFlags) => {
    await session.run('unlock', { ids: [id], secret: await requireSecret(flags), sha256: flags.sha256 }, (report) => {
      if (report.type === 'result') session.printReport({ ...report, result: { ...report.result, source: id } });
    });
    await session.finishStoring(flags);
  });

  const watch = program
    .command('watch <folder>')
    .description('store what is in a folder and what appears there, until Ctrl+C')
    .option(...NO_UNPACK)
    .option(...LANGUAGE_OPTION)
    .option('--no-ocr', 'leave scans unread')
    .option('--settle <seconds>', 'how long a file must stay unchanged before it is stored (default: 5)', parseSeconds);

  addKeyOptions(addFilingOptions(watch)).action(async (folder: string, flags: WatchFlags) => {
    const secret = await secretFromOptions(flags);
    // A language that is not there is refused before anything is stored.
    if (flags.lang !== undefined) await session.run('ocr-languages', { language: flags.lang });
    let background: Promise<unknown> | undefined;
    await session.run(
      'watch',
      {
        folder,
        secret,
        mustExist: true,
        settleMs: flags.settle && flags.settle * 1000,
        noUnpack: !flags.unpack,
        ...filingFromOptions(flags),
      },
      (report) => {
        background ??= Promise.all([
          session.run('background', undefined),
          flags.ocr && keepReadingScans(session, flags.lang),
        ]);
        session.printReport(report);
      },
    );
    await background;
    // Being stopped is how it ends. Failures were reported as they came, and are tried again at the next start.
    session.status = EXIT.done;
  });
};

function checkStandardInput(sources: string[], name: string | undefined): void {
  const uses = sources.filter((source) => source === '-').length;
  if (uses > 1) throw new IntrayError('usage', 'Standard input (-) can be read only once.');
  if (uses === 1 && !name) throw new IntrayError('usage', 'Standard input has no name. Give it one with --name.');
  if (uses === 0 && name)
    throw new IntrayError('usage', '--name names standard input. Give - as an input, or leave it out.');
}

export function parseSeconds(value: string): number {
  if (!/^\d+(\.\d+)?$/.test(value)) throw new InvalidArgumentError('Give a number of seconds, such as 30 or 0.5.');
  return Number(value);
}

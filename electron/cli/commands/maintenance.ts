import type { Finding } from '../../contract/archives.ts';
import { IntrayError } from '../../contract/failure.ts';
import type { OperationReport } from '../../contract/operations.ts';
import type { RescanEvent, RescanSummary } from '../../contract/rescan.ts';
import { counted, describeGaps, describeRebuild } from '../../contract/wording.ts';
import type { Register } from '../session.ts';
import { formatSize, printable } from '../text.ts';
import { parseSeconds } from './add.ts';

export const registerMaintenance: Register = (program, session) => {
  program
    .command('verify')
    .description('check every file against the catalogue, and the catalogue itself; or check an archive')
    .argument('[archive]', 'an archive to check in place of the library, here or at s3://bucket/key')
    .option('--identity-file <file>', 'the age identity that opens an encrypted ZIP')
    .action(async (source: string | undefined, { identityFile }: { identityFile?: string }) => {
      if (source === '' || (source === undefined && identityFile !== undefined)) {
        throw new IntrayError('usage', 'No archive is named. Give the one to check.');
      }
      let problems = 0;
      const onReport = (report: OperationReport): void => {
        if (report.type !== 'finding') return;
        problems += 1;
        session.print(report.finding, () => describeFinding(report.finding));
        session.fail();
      };
      const { files, bytes, gaps } =
        source === undefined
          ? { ...(await session.run('verify', undefined, onReport)), gaps: 0 }
          : await session.run('verify-archive', { source, identityFile }, onReport);
      const verdict = problems > 0 ? counted(problems, 'problem') : 'all is well';
      session.say(`Checked ${counted(files, 'file')} (${formatSize(bytes)}): ${verdict}.`);
      if (gaps > 0) session.note(describeGaps(gaps));
    });

  program
    .command('rescan')
    .description('follow what was moved or renamed outside Intray, and take in what was put in the library')
    .option(
      '--settle <seconds>',
      'how long a new file must stay unchanged before it is read (default: 2)',
      parseSeconds,
    )
    .option('--no-text', 'leave reading the text of new files for later')
    .action(async (flags: { settle?: number; text: boolean }) => {
      const summary = await session.run('rescan', { settleMs: flags.settle && flags.settle * 1000 }, (report) => {
        if (report.type !== 'rescanned') return;
        const { event } = report;
        if (event.outcome === 'failed') session.printFailure(event);
        else session.print(event, () => describeEvent(event));
      });
      session.say(describeRescan(summary));
      await session.finishStoring(flags);
    });

  program
    .command('rebuild')
    .description('replace a damaged catalogue, and catalogue the files that it does not know')
    .action(async () => {
      const result = await session.run('rebuild', undefined);
      session.print(result, () => describeRebuild(result));
      await session.run('read-text', undefined);
    });
};

export function describeFinding({ problem, message }: Finding): string {
  return `${problem.padEnd(10)} ${printable(message)}`;
}

const REMARKS: Partial<Record<RescanEvent['outcome'], string>> = {
  changed: ' is not what was stored. Import a backup, or add its source again.',
  waiting: ' is still being written. Rescan again later.',
};

function describeEvent(event: RescanEvent): string {
  const from = event.outcome === 'moved' ? `${event.from} -> ` : '';
  return `${event.outcome.padEnd(10)} ${printable(from + event.path)}${REMARKS[event.outcome] ?? ''}`;
}

function describeRescan({ unchanged, ...news }: RescanSummary): string {
  const counts = Object.entries(news).flatMap(([outcome, count]) =>
    count > 0 ? `, ${count.toLocaleString()} ${outcome}` : [],
  );
  return `${counted(unchanged, 'file')} unchanged${counts.join('')}.`;
}

import type { Finding } from '../../contract/archives.ts';
import { IntrayError } from '../../contract/failure.ts';
import type { OperationReport } from '../../contract/operations.ts';
import { counted, describeGaps, describeRebuild } from '../../contract/wording.ts';
import type { Register } from '../session.ts';
import { formatSize, printable } from '../text.ts';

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

import { counted, describeRebuild } from '../../contract/wording.ts';
import type { Register } from '../session.ts';
import { formatSize, printable } from '../text.ts';

export const registerMaintenance: Register = (program, session) => {
  program
    .command('verify')
    .description('check every file against the catalogue, and the catalogue itself')
    .action(async () => {
      let problems = 0;
      const { files, bytes } = await session.run('verify', undefined, (report) => {
        if (report.type !== 'finding') return;
        problems += 1;
        session.print(
          report.finding,
          () => `${report.finding.problem.padEnd(10)} ${printable(report.finding.message)}`,
        );
        session.fail();
      });
      const verdict = problems > 0 ? counted(problems, 'problem') : 'all is well';
      session.say(`Checked ${counted(files, 'file')} (${formatSize(bytes)}): ${verdict}.`);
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

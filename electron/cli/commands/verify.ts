import type { Register } from '../session.ts';
import { count, formatSize, printable } from '../text.ts';

export const registerVerify: Register = (program, session) => {
  program
    .command('verify')
    .description('check every file against the catalogue, and the catalogue itself')
    .action(async () => {
      const { verifyLibrary } = await import('../../engine/maintenance/verify.ts');
      const { files, bytes, findings } = await verifyLibrary(session.library({ mustExist: true }), {
        signal: session.signal,
        onProgress: session.onProgress,
        onFinding: (finding) => {
          session.print(finding, () => `${finding.problem.padEnd(10)} ${printable(finding.message)}`);
          session.fail();
        },
      });
      const verdict = findings.length > 0 ? count(findings.length, 'problem') : 'all is well';
      if (!session.json) session.print({}, () => `Checked ${count(files, 'file')} (${formatSize(bytes)}): ${verdict}.`);
    });
};

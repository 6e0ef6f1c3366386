import { Option } from 'commander';
import { ARCHIVE_FORMATS, type ArchiveFormat } from '../../contract/archives.ts';
import { IntrayError } from '../../contract/failure.ts';
import { describeExport, describeImport } from '../../contract/wording.ts';
import { gather } from '../options.ts';
import type { Register } from '../session.ts';
import { formatSize, printable } from '../text.ts';
import { describeFinding } from './maintenance.ts';

interface ExportFlags {
  format: ArchiveFormat;
  query?: string;
  id?: string[];
  recipient?: string[];
  since?: string;
  skipDamaged?: boolean;
}

export const registerArchives: Register = (program, session) => {
  program
    .command('export')
    .description('write the library, a search or chosen items to an archive')
    .argument('<destination>', 'a file, a folder or s3://bucket/key that does not exist yet')
    .addOption(new Option('--format <format>', 'the kind of archive').choices(ARCHIVE_FORMATS).makeOptionMandatory())
    .option('--query <words>', 'only what this search finds, with its attachments')
    .option('--id <id>', 'only this item, with its attachments; may be repeated', gather)
    .option('--recipient <key>', 'encrypt the ZIP to this age public key; may be repeated', gather)
    .option('--since <time>', 'only what was added or changed from then on, such as 2026-03-02 or 2026-03-02T18:30Z')
    .option('--skip-damaged', 'leave out files that are changed or missing, list them in gaps.csv, and exit with 1')
    .action(async (destination: string, { format, query, id, recipient, since, skipDamaged }: ExportFlags) => {
      if (destination === '') throw new IntrayError('usage', 'The destination is empty. Give a name for the archive.');
      // In a script that is an unset variable, and the whole library is not what was meant.
      if (query?.trim() === '') throw new IntrayError('usage', '--query is empty. Leave it out to export everything.');
      const request = { destination, format, query, ids: id, recipients: recipient, since, skipDamaged };
      const summary = await session.run('export', request, (report) => {
        if (report.type === 'finding') session.fail(describeFinding(report.finding));
      });
      session.print(summary, () => printable(`${describeExport(summary)} (${formatSize(summary.bytes)})`));
    });

  program
    .command('import')
    .description('read an exported archive into the library, ids and all')
    .argument('<source>', 'a ZIP, an encrypted ZIP, a folder or a bag, here or at s3://bucket/key')
    .option('--identity-file <file>', 'the age identity that opens an encrypted ZIP')
    .option('--no-text', "leave reading the attachments' text for later")
    .action(async (source: string, flags: { identityFile?: string; text: boolean }) => {
      const summary = await session.run('import', { source, identityFile: flags.identityFile }, (report) => {
        if (session.json || (report.type === 'result' && report.result.outcome === 'failed'))
          session.printReport(report);
      });
      session.say(describeImport(summary));
      await session.finishStoring(flags);
    });
};

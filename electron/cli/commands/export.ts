import { Option } from 'commander';
import { IntrayError } from '../../contract/failure.ts';
import { ARCHIVE_FORMATS, type ArchiveFormat } from '../../contract/transfer.ts';
import type { Register } from '../session.ts';
import { count, formatSize, printable } from '../text.ts';

interface ExportFlags {
  format: ArchiveFormat;
  query?: string;
  id?: string[];
  recipient?: string[];
}

export const registerExport: Register = (program, session) => {
  program
    .command('export')
    .description('write the library, a search or chosen items to an archive')
    .argument('<destination>', 'a file, a folder or s3://bucket/key that does not exist yet')
    .addOption(new Option('--format <format>', 'the kind of archive').choices(ARCHIVE_FORMATS).makeOptionMandatory())
    .option('--query <words>', 'only what this search finds, with its attachments')
    .option('--id <id>', 'only this item, with its attachments; may be repeated', gather)
    .option('--recipient <key>', 'encrypt the ZIP to this age public key; may be repeated', gather)
    .action(async (destination: string, { format, query, id, recipient }: ExportFlags) => {
      if (destination === '') throw new IntrayError('usage', 'The destination is empty. Give a name for the archive.');
      // In a script that is an unset variable, and the whole library is not what was meant.
      if (query?.trim() === '') throw new IntrayError('usage', '--query is empty. Leave it out to export everything.');
      const { exportItems } = await import('../../engine/archives/export/export.ts');
      const summary = await exportItems(
        session.library({ mustExist: true }),
        { destination, format, query, ids: id, recipients: recipient },
        { signal: session.signal, onProgress: session.onProgress },
      );
      session.print(summary, () =>
        printable(`Exported ${count(summary.items, 'item')} (${formatSize(summary.bytes)}) to ${destination}`),
      );
    });
};

function gather(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

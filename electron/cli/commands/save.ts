import { IntrayError } from '../../contract/failure.ts';
import type { AttachmentType } from '../../contract/save-options.ts';
import { describeSave } from '../../contract/wording.ts';
import { gather, typeOption } from '../options.ts';
import type { Register } from '../session.ts';
import { printable } from '../text.ts';

interface SaveFlags {
  query?: string;
  id?: string[];
  type?: AttachmentType[];
  name?: string;
}

export const registerSave: Register = (program, session) => {
  program
    .command('save')
    .description("copy files, and messages' attachments, into one folder")
    .argument('<folder>', 'a folder outside the library')
    .option('--query <words>', 'only from what this search finds')
    .option('--id <id>', 'only from this item; may be repeated', gather)
    .addOption(typeOption('only files of this type; may be repeated'))
    .option('--name <pattern>', 'what to call them, such as "{date} {sender} {name}"')
    .action(async (folder: string, { query, id, type, name }: SaveFlags) => {
      if (query?.trim() === '') throw new IntrayError('usage', '--query is empty. Leave it out to save everything.');
      const summary = await session.run('save', { folder, query, ids: id, types: type, name }, (report) => {
        if (report.type !== 'saved') return;
        const { result } = report;
        if (result.outcome === 'failed') session.printFailure(result);
        else session.print(result, () => printable(`${result.outcome.padEnd(9)}  ${result.path}`));
      });
      session.say(describeSave(summary));
    });
};

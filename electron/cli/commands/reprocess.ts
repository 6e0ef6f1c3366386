import { counted, describeReprocess } from '../../contract/wording.ts';
import { addKeyOptions, type KeyOptions, secretFromOptions } from '../key-options.ts';
import type { Register } from '../session.ts';
import { printable } from '../text.ts';

export const registerReprocess: Register = (program, session) => {
  const command = program
    .command('reprocess')
    .description("read stored items again with today's readers; ids and paths stay")
    .option('--query <search>', 'only what this finds, and what came out of that')
    .option('--no-unpack', 'leave ZIP, 7z, RAR and tar archives closed');

  addKeyOptions(command).action(async (flags: KeyOptions & { query?: string; unpack: boolean }) => {
    const job = { query: flags.query, secret: await secretFromOptions(flags), noUnpack: !flags.unpack };
    const summary = await session.run('reprocess', job, (report) => {
      if (report.type !== 'reprocessed') return;
      const { result } = report;
      if (result.outcome === 'failed') return session.printFailure(result);
      const added = result.added > 0 ? ` (${counted(result.added, 'new item')})` : '';
      session.print(result, () => `updated    ${printable(result.path)}${added}`);
    });
    session.say(describeReprocess(summary));
    await session.finishStoring({ text: false });
  });
};

import type { Command } from 'commander';
import { IntrayError } from '../../contract/failure.ts';
import type { Item } from '../../contract/item.ts';
import { counted } from '../../contract/wording.ts';
import { localDay } from '../../engine/layout.ts';
import { toFailure } from '../../engine/system-errors.ts';
import type { Register, Session } from '../session.ts';
import { formatSize, printable } from '../text.ts';

export const registerItems: Register = (program, session) => {
  program
    .command('list')
    .description('list top-level items, newest first')
    .argument('[query...]', 'words to search for, at every depth; -word leaves out what has it')
    .option('--all', 'list every depth')
    .option('--trash', 'list what is in the trash instead')
    // So that -draft is a word to leave out.
    .allowUnknownOption()
    .action(async (words: string[], flags: { all?: boolean; trash?: boolean }, command: Command) => {
      if (!session.args.includes('--')) refuseOptionsAmong(words, command);
      const query = words.join(' ').trim();
      if (query && flags.trash) throw new IntrayError('usage', '--trash lists the whole trash. Leave out the query.');
      await printItems(session, await session.run('list', { query, allDepths: flags.all, inTrash: flags.trash }));
    });

  program
    .command('cat <id>')
    .description("write an item's bytes to standard output")
    .option('--output <file>', 'write them to this new file instead; Windows PowerShell 5.1 corrupts piped bytes')
    .action(async (id: string, { output }: { output?: string }) => {
      if (output !== undefined && output !== '-') return writeToFile(session, id, output);
      for (const chunk of await session.run('cat', id)) {
        session.stdout.write(Buffer.from(chunk)); // The chunk is only lent.
        if (!(await session.readerKeepsUp())) return;
      }
    });

  program
    .command('remove [id...]')
    .description('move items, with their attachments, to the trash')
    .option('--query <words>', 'what this search finds, in place of ids; a mailbox only with type:mailbox')
    .option('--dry-run', 'only list what --query finds')
    .action((ids: string[], { query, dryRun }: { query?: string; dryRun?: boolean }) => {
      if (query !== undefined && ids.length === 0) return removeMatching(session, query, dryRun);
      if (query === undefined && ids.length > 0 && !dryRun) return changeEach(session, ids, 'remove');
      throw new IntrayError('usage', 'Give either ids or --query. --dry-run goes with --query.');
    });

  program
    .command('restore <id...>')
    .description('bring items back from the trash')
    .action((ids: string[]) => changeEach(session, ids, 'restore'));
};

/** A mistyped option must not pass for a search. After `--`, everything is one. */
function refuseOptionsAmong(words: string[], command: Command): void {
  const options = [...command.options, ...(command.parent?.options ?? [])];
  const isOption = (word: string): boolean => word.startsWith('--') || options.some(({ long }) => long === `-${word}`);
  const mistyped = words.find(isOption);
  if (mistyped) command.error(`error: unknown option '${mistyped}'`);
}

export async function printItems(session: Session, items: Iterable<Item>): Promise<void> {
  let found = false;
  for (const item of items) {
    found = true;
    session.print(item, () => describe(item));
    if (!(await session.readerKeepsUp())) return;
  }
  if (!found && !session.json) session.note('Nothing found.');
}

async function changeEach(session: Session, ids: string[], verb: 'remove' | 'restore'): Promise<void> {
  await session.run('open', { create: false });
  const outcome = `${verb}d`;
  for (const id of ids) {
    try {
      await session.run(verb, [id]);
      const details = await session.run('details', id);
      session.print({ id, outcome }, () => `${outcome}  ${printable(details?.item.path ?? id)}`);
    } catch (cause) {
      session.printFailure({ id, outcome: 'failed', error: toFailure(cause, `${verb} ${id}`) });
    }
  }
}

async function writeToFile(session: Session, id: string, output: string): Promise<void> {
  if (output === '') throw new IntrayError('usage', '--output is empty. Give a name for the file.');
  try {
    const digest = await session.run('write-item', { id, output });
    session.print({ id, outcome: 'written', output, ...digest }, () =>
      printable(`written  ${output} (${formatSize(digest.size)})`),
    );
  } catch (cause) {
    session.printFailure({ id, outcome: 'failed', error: toFailure(cause, `write ${output}`) });
  }
}

async function removeMatching(session: Session, query: string, dryRun?: boolean): Promise<void> {
  const found = await session.run('remove-matching', { query, dryRun }, (report) => {
    if (report.type !== 'removed') return;
    const { result } = report;
    if (result.outcome === 'failed') session.printFailure(result);
    else session.print(result, () => `${result.outcome}  ${printable(result.path)}`);
  });
  if (!session.json && (dryRun || found === 0)) session.note(`Found ${counted(found, 'item')}. Nothing was removed.`);
}

function describe({ id, addedAt, kind, size, path, status }: Item): string {
  const columns = [id, localDay(new Date(addedAt)), kind.padEnd(7), formatSize(size).padStart(8), printable(path)];
  return columns.join('  ') + (status === 'ok' ? '' : `  [${status}]`);
}

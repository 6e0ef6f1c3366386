import type { Command } from 'commander';
import { IntrayError } from '../../contract/failure.ts';
import type { Filing, MayLeaveOpen } from '../../contract/filing.ts';
import type { Item } from '../../contract/item.ts';
import { counted } from '../../contract/wording.ts';
import { toFailure } from '../../engine/system-errors.ts';
import { gather } from '../options.ts';
import type { Register, Session } from '../session.ts';
import { printable } from '../text.ts';

export interface FilingFlags {
  to?: string;
  tag?: string[];
  keepFolders?: boolean;
}

const OUTCOMES = { move: 'moved', rename: 'renamed', tag: 'tagged', note: 'noted' } as const;

export const registerFiling: Register = (program, session) => {
  program
    .command('move <id...>')
    .description('file items, with their attachments, in a folder')
    .option('--to <folder>', 'a folder of the library, such as Clients/Acme; it is made if need be')
    .option('--unfile', 'send them back to their months instead')
    .action(async (ids: string[], { to, unfile }: { to?: string; unfile?: boolean }) => {
      if ((to === undefined) === !unfile) throw new IntrayError('usage', 'Give either --to FOLDER or --unfile.');
      await edit(session, 'move', ids, (ids) => session.run('move', { ids, to: to ?? null }));
    });

  program
    .command('rename <id> <name>')
    .description("rename an item's file, keeping its extension")
    .action((id: string, name: string) => edit(session, 'rename', [id], (ids) => session.run('rename', { ids, name })));

  program
    .command('tag <id...>')
    .description('add or remove tags')
    .option('--add <tag>', 'may be repeated', gather)
    .option('--remove <tag>', 'may be repeated', gather)
    .action(async (ids: string[], change: { add?: string[]; remove?: string[] }) => {
      if (!change.add && !change.remove) throw new IntrayError('usage', 'Give a tag to --add or to --remove.');
      await edit(session, 'tag', ids, (ids) => session.run('tag', { ids, ...change }));
    });

  program
    .command('tags')
    .description('list the tags in use')
    .action(async () => {
      const tags = await session.run('tags', undefined);
      for (const tag of tags) session.print(tag, () => `${printable(tag.name)}  (${counted(tag.count, 'item')})`);
      if (tags.length === 0 && !session.json) session.note('No item has a tag.');
    });

  program
    .command('note <id> <text>')
    .description('write a note on an item; an empty text removes it')
    .action((id: string, text: string) => edit(session, 'note', [id], (ids) => session.run('note', { ids, text })));
};

export function addFilingOptions(command: Command): Command {
  return command
    .option('--to <folder>', 'the folder of the library to file in (default: by month)')
    .option('--tag <tag>', 'tag each input; may be repeated', gather)
    .option('--keep-folders', "keep a folder's tree");
}

export function filingFromOptions({ to, tag, keepFolders }: FilingFlags): Filing {
  return { to, tags: tag, keepFolders };
}

/** Prints a line for each item. They change together; if that fails they are halved, so that only the faulty ones fail. */
async function edit(
  session: Session,
  verb: keyof typeof OUTCOMES,
  ids: string[],
  change: (ids: string[]) => Promise<MayLeaveOpen>,
): Promise<void> {
  await session.run('open', { create: false });
  let leftOpen: MayLeaveOpen['leftOpen'];
  try {
    ({ leftOpen } = await change(ids));
  } catch (cause) {
    const error = toFailure(cause, `${verb} ${ids.length === 1 ? ids[0] : counted(ids.length, 'item')}`);
    if (error.code === 'usage') throw cause;
    if (ids.length === 1 || error.code === 'disk-full') {
      for (const id of ids) session.printFailure({ id, outcome: 'failed', error });
    } else {
      const half = Math.ceil(ids.length / 2);
      for (const some of [ids.slice(0, half), ids.slice(half)]) await edit(session, verb, some, change);
    }
    return;
  }
  const outcome = OUTCOMES[verb];
  for (const item of await session.run('items', ids)) {
    const { id, path, tags, note } = item;
    const error = leftOpen?.find((open) => open.ids.includes(id))?.error;
    if (error) session.printFailure({ id, outcome: 'failed', error });
    else session.print({ id, outcome, path, tags, note }, () => `${outcome}  ${printable(describe(item, verb))}`);
  }
}

function describe({ path, tags }: Item, verb: keyof typeof OUTCOMES): string {
  return verb === 'tag' ? `${path}  [${tags.join(', ')}]` : path;
}

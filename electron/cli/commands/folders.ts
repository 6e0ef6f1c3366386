import type { EditedFolder } from '../../contract/filing.ts';
import { counted } from '../../contract/wording.ts';
import type { Register, Session } from '../session.ts';
import { printable } from '../text.ts';

export const registerFolders: Register = (program, session) => {
  const folder = program.command('folder').description("list and change the library's folders");

  folder
    .command('list [folder]')
    .description('list the folders in the library, or in one folder, at every depth')
    .action(async (parent: string | undefined) => {
      const isAny = await printTree(session, parent ?? '');
      if (!isAny && !session.json) session.note('No folders found.');
    });

  folder
    .command('create <folder>')
    .alias('add')
    .description('make a folder, and those above it')
    .action(async (given: string) => {
      const { path } = await session.run('create-folder', given);
      session.print({ path, outcome: 'created' }, () => `created  ${printable(path)}`);
    });

  folder
    .command('rename <folder> <name>')
    .description('rename a folder')
    .action(async (path: string, name: string) =>
      printEdit(session, 'renamed', await session.run('rename-folder', { path, name })),
    );

  folder
    .command('move <folder>')
    .description('put a folder inside another')
    .requiredOption('--to <folder>', 'its new parent, or . for the library itself')
    .action(async (path: string, { to }: { to: string }) =>
      printEdit(session, 'moved', await session.run('move-folder', { path, to })),
    );

  folder
    .command('remove <folder>')
    .description('remove a folder, and put its items in the trash')
    .action(async (path: string) => printEdit(session, 'removed', await session.run('remove-folder', path)));
};

/** Gives whether there was any. */
async function printTree(session: Session, parent: string): Promise<boolean> {
  const folders = await session.run('folders', parent);
  for (const { hasChildren, ...folder } of folders) {
    session.print(folder, () => `${String(folder.count).padStart(7)}  ${printable(folder.path)}`);
    if (hasChildren && (await session.readerKeepsUp())) await printTree(session, folder.path);
  }
  return folders.length > 0;
}

function printEdit(session: Session, outcome: string, { path, count }: EditedFolder): void {
  session.print({ path, outcome, items: count }, () => `${outcome}  ${printable(path)}  (${counted(count, 'item')})`);
}

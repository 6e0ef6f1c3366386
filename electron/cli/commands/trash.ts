import type { Library } from '../../engine/storage/library.ts';
import { toFailure } from '../../engine/system-errors.ts';
import type { Register, Session } from '../session.ts';
import { count, printable } from '../text.ts';

export const registerTrash: Register = (program, session) => {
  program
    .command('remove')
    .description('move items, with their attachments, to the trash')
    .argument('<id...>')
    .action(async (ids: string[]) => {
      const { removeItems } = await import('../../engine/storage/trash.ts');
      changeEach(session, ids, 'remove', removeItems);
    });

  program
    .command('restore')
    .description('bring items back from the trash')
    .argument('<id...>')
    .action(async (ids: string[]) => {
      const { restoreItems } = await import('../../engine/storage/trash.ts');
      changeEach(session, ids, 'restore', restoreItems);
    });

  program
    .command('empty-trash')
    .description('delete everything in the trash for good')
    .action(async () => {
      const { emptyTrash } = await import('../../engine/storage/trash.ts');
      const deleted = emptyTrash(session.library({ mustExist: true }));
      session.print({ deleted }, () => `Deleted ${count(deleted, 'item')}.`);
    });
};

function changeEach(
  session: Session,
  ids: string[],
  verb: 'remove' | 'restore',
  change: (library: Library, ids: string[]) => void,
): void {
  const library = session.library({ mustExist: true });
  const outcome = `${verb}d`;
  for (const id of ids) {
    try {
      change(library, [id]);
      session.print({ id, outcome }, () => `${outcome}  ${printable(library.items.get(id).path)}`);
    } catch (cause) {
      session.printFailure({ id, outcome: 'failed', error: toFailure(cause, `${verb} ${id}`) });
    }
  }
}

import type { HistoryEntry } from '../../contract/history.ts';
import { describeErasure, describeHolder } from '../../contract/wording.ts';
import { localDay } from '../../engine/layout.ts';
import type { Register } from '../session.ts';
import { printable } from '../text.ts';

export const registerRecords: Register = (program, session) => {
  program
    .command('empty-trash')
    .description('erase everything in the trash for good')
    .action(async () => {
      const erasure = await session.run('empty-trash', undefined);
      session.print(erasure, () => describeErasure(erasure.deleted));
      if (!erasure.stillIn) return;
      session.say('What was erased still lies inside:');
      for (const holder of erasure.stillIn) session.say(`  ${describeHolder(holder)}`);
      session.say('To erase that too, run:');
      session.say(`  intray remove ${erasure.stillIn.map(({ id }) => id).join(' ')}`);
      session.say('  intray empty-trash');
    });

  program
    .command('history')
    .description('show who changed what and when, oldest first')
    .argument('[id]', 'an item, which may have been erased')
    .action(async (id?: string) => {
      const entries = await (id === undefined ? session.run('whole-history', undefined) : session.run('history', id));
      let found = false;
      for (const entry of entries) {
        found = true;
        session.print(entry, () => describe(entry));
        if (!(await session.readerKeepsUp())) return;
      }
      if (!found && !session.json) session.note('No change has been recorded.');
    });
};

function describe({ at, actor, action, id }: HistoryEntry): string {
  const time = new Date(at);
  return printable(`${localDay(time)} ${time.toTimeString().slice(0, 8)}  ${action.padEnd(8)}  ${id}  ${actor}`);
}

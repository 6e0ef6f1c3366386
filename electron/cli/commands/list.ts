import { IntrayError } from '../../contract/failure.ts';
import type { Item } from '../../contract/item.ts';
import { localDay } from '../../engine/layout.ts';
import type { Register } from '../session.ts';
import { formatSize, printable } from '../text.ts';

export const registerList: Register = (program, session) => {
  program
    .command('list')
    .description('list top-level items, newest first')
    .argument('[query...]', 'words to search for, at every depth')
    .option('--all', 'list every depth')
    .option('--trash', 'list what is in the trash instead')
    .action(async (words: string[], flags: { all?: boolean; trash?: boolean }) => {
      const query = words.join(' ').trim();
      if (query && flags.trash) throw new IntrayError('usage', '--trash lists the whole trash. Leave out the query.');
      const library = session.library();
      const items = query
        ? (await import('../../engine/catalogue/search/search.ts')).matchingItems(library.catalogue, query)
        : library.items.newestFirst({ allDepths: flags.all, inTrash: flags.trash });
      let found = false;
      for (const item of items) {
        found = true;
        session.print(item, () => describe(item));
        if (!(await session.readerKeepsUp())) return;
      }
      if (!found && !session.json) session.note('Nothing found.');
    });
};

function describe({ id, addedAt, kind, size, path, status }: Item): string {
  const columns = [id, localDay(new Date(addedAt)), kind.padEnd(7), formatSize(size).padStart(8), printable(path)];
  return columns.join('  ') + (status === 'ok' ? '' : `  [${status}]`);
}

import type { SavedSearch } from '../../contract/filing.ts';
import type { Register } from '../session.ts';
import { printable } from '../text.ts';
import { printItems } from './items.ts';

export const registerSavedSearches: Register = (program, session) => {
  const search = program.command('search').description('keep searches under a name');

  search
    .command('save <name> <query...>')
    .description('save a search, in place of any that has the name')
    .action(async (name: string, words: string[]) => {
      const query = { text: words.join(' '), view: 'all', sort: 'added', descending: true } as const;
      const saved = await session.run('save-search', { name, search: query });
      session.print({ ...saved, outcome: 'saved' }, () => `saved  ${describe(saved)}`);
    });

  search
    .command('list')
    .description('list the saved searches')
    .action(async () => {
      const searches = await session.run('saved-searches', undefined);
      for (const saved of searches) session.print(saved, () => describe(saved));
      if (searches.length === 0 && !session.json) session.note('No search is saved.');
    });

  search
    .command('run <name>')
    .description('list what a saved search finds')
    .action(async (name: string) => printItems(session, await session.run('run-search', name)));

  search
    .command('remove <name>')
    .description('forget a saved search')
    .action(async (name: string) => {
      const saved = await session.run('remove-search', name);
      session.print({ ...saved, outcome: 'removed' }, () => `removed  ${describe(saved)}`);
    });
};

function describe({ name, search }: SavedSearch): string {
  return printable(`${name}  ${search.text}`.trim());
}

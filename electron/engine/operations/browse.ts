import { OPENING_LIST, type Search } from '../../contract/search.ts';
import { listSenders } from '../catalogue/mail/senders.ts';
import { placeInList, searchIds, searchItems } from '../catalogue/search/search.ts';
import { JobProgress } from '../job-progress.ts';
import type { Handlers } from './context.ts';

const LISTED_SENDERS = 1000;

export const handlers = {
  search: (search, { library }) => searchItems(library.catalogue, search),
  'search-ids': (search, { library }) => searchIds(library.catalogue, search),
  'place-in-list': ({ list, id }, { library }) => placeInList(library.catalogue, list, id),

  async senders(_, { library, signal }) {
    const senders = await listSenders(library.catalogue, JobProgress.unreported(signal));
    return senders.slice(0, LISTED_SENDERS);
  },

  async paths(ids, { library, signal }) {
    const progress = JobProgress.unreported(signal);
    const paths: string[] = [];
    for (const path of library.catalogue.readEach(ids, (id) => library.fileOf(library.items.get(id)))) {
      paths.push(path);
      await progress.advance();
    }
    return paths;
  },

  'is-empty': (_, { library }) => library.items.isEmpty,

  overview(_, { library: { catalogue } }) {
    const count = (view: Search['view']): number =>
      searchItems(catalogue, { ...OPENING_LIST, view, offset: 0, limit: 0 }).total;
    return { unfiled: count('unfiled'), attention: count('attention'), trash: count('trash') };
  },
} satisfies Partial<Handlers>;

import { revisionOf } from '../catalogue/changes.ts';
import { partsOfMessage, shownParentOf } from '../catalogue/mail/plumbing.ts';
import { listMembers } from '../catalogue/members.ts';
import { exceptOpen } from '../storage/edits/open-files.ts';
import { eraseTrash } from '../storage/erasure.ts';
import { removeItems, restoreItems } from '../storage/trash.ts';
import type { Handlers } from './context.ts';

const LISTED_CHILDREN = 200;

export const handlers = {
  open: ({ create }, { shared }) => shared.library({ create }).root,
  revision: (_, { library }) => revisionOf(library.catalogue),
  'locked-ids': (_, { library }) => library.items.locked().map(({ id }) => id),
  remove: (ids, { library }) =>
    exceptOpen(library, 'remove', ids, (ids) => {
      removeItems(library, ids);
      return {};
    }),
  restore: (ids, { library }) =>
    exceptOpen(library, 'restore', ids, (ids) => {
      restoreItems(library, ids);
      return {};
    }),
  'empty-trash': (_, { library, onProgress }) => eraseTrash(library, onProgress),

  async list({ query, ...scope }, { shared }) {
    const { catalogue } = shared.library({ create: shared.isDefault });
    if (!query) return catalogue.items.newestFirst(scope);
    return (await import('../catalogue/search/search.ts')).matchingItems(catalogue, query);
  },

  details(id, { library }) {
    const { items } = library;
    const item = items.find(id);
    if (!item) return null;
    const parts = item.kind === 'message' ? partsOfMessage(library.catalogue, id).shown : undefined;
    return {
      item,
      parent: shownParentOf(library.catalogue, id),
      children: parts?.slice(0, LISTED_CHILDREN) ?? items.childrenOf(id, LISTED_CHILDREN),
      childCount: parts?.length ?? items.childCount(id, { withInline: true }),
      filedIn: library.catalogue.folders.filedIn(id),
      ownFolder: library.catalogue.folders.placeOf(id).ownFolder,
      trashed: items.trashedWith(id) !== null,
      isUnfinished: items.factsOf(id).unfinished,
      problem: library.problemWith(item),
    };
  },

  members: ({ id, path }, { library }) => listMembers(library.catalogue, id, path, LISTED_CHILDREN),

  file(id, { library }) {
    const item = library.items.get(id);
    return { path: library.fileOf(item), mediaType: item.mediaType };
  },

  async cat(id, { library }) {
    const { StoredFiles } = await import('../storage/stored-files.ts');
    return new StoredFiles(library).read({ ...library.items.get(id), trashed: library.items.trashedWith(id) ? 1 : 0 });
  },
} satisfies Partial<Handlers>;

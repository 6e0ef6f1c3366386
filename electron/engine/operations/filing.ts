import { posix } from 'node:path';
import type { Edited, FolderSuggestion, UndoStep } from '../../contract/filing.ts';
import { listTags } from '../catalogue/organising/labels.ts';
import {
  findSavedSearch,
  listSavedSearches,
  removeSavedSearch,
  saveSearch,
} from '../catalogue/organising/saved-searches.ts';
import { suggestFolders } from '../catalogue/organising/suggestions.ts';
import { listedItems } from '../catalogue/search/search.ts';
import { checkNamePattern } from '../filing/patterns.ts';
import { parseFolder, parseLabel, parseName, safeFolderName } from '../filing/typed-names.ts';
import { folderOf } from '../layout.ts';
import { savedName } from '../saving/save.ts';
import { destinationFolder, spelledFolder } from '../storage/edits/destination.ts';
import { existingFolder, makeFolders, moveFolder, removeFolder } from '../storage/edits/folders.ts';
import { noteItems, tagItems } from '../storage/edits/labels.ts';
import { moveItems } from '../storage/edits/move.ts';
import { exceptOpen } from '../storage/edits/open-files.ts';
import { renameItem } from '../storage/edits/rename.ts';
import { editEach } from '../storage/edits/steps.ts';
import { undoEdits } from '../storage/edits/undo.ts';
import { listFilingFolders, listFolders } from '../storage/folder-tree.ts';
import type { Write } from '../storage/library.ts';
import type { Handlers } from './context.ts';

const SUGGESTIONS = 5;

export const handlers = {
  folders: (parent, { library, signal }) => listFolders(library, parent, signal),
  'folder-paths': (_, { library, signal }) => listFilingFolders(library, signal),
  tags: (_, { library }) => listTags(library.catalogue),
  'saved-searches': (_, { library }) => listSavedSearches(library.catalogue),

  items: (ids, { library }) => [...library.items.getEach(ids)],

  'run-search': (idOrName, { library: { catalogue } }) =>
    listedItems(catalogue, findSavedSearch(catalogue, idOrName).search),

  labels(ids, { library }) {
    const [counts, notes] = [new Map<string, number>(), new Set<string | null>()];
    for (const { tags, note } of library.items.getEach(ids)) {
      for (const tag of tags) counts.set(tag, (counts.get(tag) ?? 0) + 1);
      notes.add(note);
    }
    const [note = null] = notes.size === 1 ? notes : [];
    return { tags: [...counts].map(([name, count]) => ({ name, count })), note, notesDiffer: notes.size > 1 };
  },

  'suggest-folders'(ids, { library }) {
    const suggestions: FolderSuggestion[] = [];
    for (const suggestion of suggestFolders(library.catalogue, ids)) {
      if (suggestions.push(suggestion) === SUGGESTIONS) break;
    }
    return suggestions;
  },

  move: ({ ids, to }, { library }) =>
    exceptOpen(library, 'move', ids, (ids) =>
      library.write((write) => ({
        path: to === null ? '' : destinationFolder(library, to),
        ...edited(moveItems(library, write, ids, to)),
      })),
    ),
  rename({ ids, name, isPattern }, { library }) {
    const pattern = isPattern && checkNamePattern(name);
    const nameOf = (id: string): string => (pattern ? savedName(library, library.items.get(id), pattern) : name);
    const renameAll = (write: Write, ids: string[]): UndoStep[] =>
      editEach(write, [...new Set(ids)], (id) => renameItem(library, write, id, nameOf(id)));
    return exceptOpen(library, 'rename', ids, (ids) => edited(library.write((write) => renameAll(write, ids))));
  },
  tag: ({ ids, ...change }, { library }) => edited(library.write((write) => tagItems(library, write, ids, change))),
  note: ({ ids, text }, { library }) => edited(library.write((write) => noteItems(library, write, ids, text))),
  undo: (steps, { library }) => undoEdits(library, steps),

  'create-folder'(path, { shared }) {
    parseFolder(path); // Before a library is made for it.
    const library = shared.library({ create: true });
    const { paths, made } = makeFolders(library, () => [destinationFolder(library, path)]);
    return { path: paths[0] ?? '', made };
  },
  'rename-folder': ({ path, name }, { library }) =>
    library.write((write) => {
      const from = existingFolder(library, path);
      return moveFolder(library, write, from, posix.join(folderOf(from), safeFolderName(parseName(name))));
    }),
  'move-folder': ({ path, to }, { library }) =>
    library.write((write) => {
      const from = existingFolder(library, path);
      return moveFolder(library, write, from, posix.join(spelledFolder(library, to), posix.basename(from)));
    }),
  'remove-folder': (path, { library }) => removeFolder(library, path),

  'save-search': ({ name, ...rest }, { library }) =>
    library.write(({ writer }) => {
      const saved = saveSearch(library.catalogue, { ...rest, name: parseLabel(name, "A saved search's name") });
      writer.note('search-saved', saved.id);
      return saved;
    }),
  'remove-search': (idOrName, { library }) =>
    library.write(({ writer }) => {
      const saved = findSavedSearch(library.catalogue, idOrName);
      removeSavedSearch(library.catalogue, saved.id);
      writer.note('search-removed', saved.id);
      return saved;
    }),
} satisfies Partial<Handlers>;

function edited(undo: UndoStep[]): Edited {
  return { count: undo.length, undo };
}

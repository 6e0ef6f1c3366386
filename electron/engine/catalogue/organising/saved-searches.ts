import { IntrayError } from '../../../contract/failure.ts';
import type { SavedSearch } from '../../../contract/filing.ts';
import { adviceOnMissing } from '../../advice.ts';
import { keysBelow, pathKey } from '../paths.ts';
import type { Connection } from '../sqlite/connection.ts';
import { spelledAsIn } from './folders.ts';

export function listSavedSearches(catalogue: Connection): SavedSearch[] {
  const rows = catalogue.sql<Record<keyof SavedSearch, string>>(
    'SELECT id, name, search FROM saved_searches ORDER BY name_key',
  );
  return rows.all().map((row) => ({ ...row, search: JSON.parse(row.search) }));
}

/** Replaces the one with that id, else the one with that name. */
export function saveSearch(catalogue: Connection, given: Omit<SavedSearch, 'id'> & { id?: string }): SavedSearch {
  const { name, search } = given;
  const namesake = listSavedSearches(catalogue).find((saved) => pathKey(saved.name) === pathKey(name));
  if (namesake && given.id && namesake.id !== given.id) {
    throw new IntrayError('exists', `There is already a saved search named ${namesake.name}. Choose another name.`);
  }
  const id = given.id ?? namesake?.id ?? crypto.randomUUID();
  const replace = catalogue.sql('INSERT OR REPLACE INTO saved_searches VALUES (?, ?, ?, ?)');
  replace.run(id, name, pathKey(name), JSON.stringify(search));
  return { id, name, search };
}

export function findSavedSearch(catalogue: Connection, idOrName: string): SavedSearch {
  const saved = listSavedSearches(catalogue).find(
    ({ id, name }) => id === idOrName || pathKey(name) === pathKey(idOrName),
  );
  if (saved) return saved;
  const next = adviceOnMissing({ commandLine: '"intray search list" shows them.' });
  throw new IntrayError('not-found', `No saved search is named ${idOrName}. ${next}`);
}

export function removeSavedSearch(catalogue: Connection, id: string): void {
  catalogue.sql('DELETE FROM saved_searches WHERE id = ?').run(id);
}

/** Keeps the searches that were saved in a folder with it when it moves. */
export function repointSearches(catalogue: Connection, from: string, to: string): void {
  const [prefix] = keysBelow(from);
  for (const { search, ...saved } of listSavedSearches(catalogue)) {
    if (!search.folder || !`${pathKey(search.folder)}/`.startsWith(prefix)) continue;
    const folder = to + search.folder.slice(spelledAsIn(search.folder, pathKey(from)).length);
    saveSearch(catalogue, { ...saved, search: { ...search, folder } });
  }
}

import type { SavedSearch } from '../../electron/contract/filing.ts';
import { type List, OPENING_LIST } from '../../electron/contract/search.ts';
import { select } from './selection.ts';
import { createStore } from './store.ts';

export type Query = List;

export const query = createStore<Query>(OPENING_LIST);

export const savedSearches = createStore<SavedSearch[]>([]);

/** What the sidebar chooses, as opposed to the search box and its filters. */
type Place = Partial<Pick<Query, 'view' | 'folder' | 'subfolders' | 'tag' | 'parent'>>;

export const EVERYWHERE = {
  view: 'all',
  folder: undefined,
  subfolders: undefined,
  tag: undefined,
  parent: undefined,
} as const;
const NO_FILTERS = { text: '', type: undefined, sender: undefined, after: undefined, before: undefined };

export function changeQuery(changes: Partial<Query>): void {
  // The list takes a new object for a new query, and goes back to its top.
  if (Object.entries(changes).every(([key, value]) => query.get()[key as keyof Query] === value)) return;
  // Commands must never act on several items that are out of sight.
  if (!('sort' in changes || 'descending' in changes)) select([]);
  query.set({ ...query.get(), ...changes });
}

export function isNarrowed({ text, type, sender, after, before }: Query): boolean {
  return Boolean(text.trim() || type || sender || after || before);
}

export function clearFilters(): void {
  changeQuery(NO_FILTERS);
}

/** A search that was typed goes along. A saved one is a place itself, and stays behind. */
export function goTo(place: Place): void {
  changeQuery({ ...EVERYWHERE, ...(savedSearchOf(query.get()) && NO_FILTERS), ...place });
}

export function showSearch(search: Query): void {
  select([]);
  changeQuery({ ...EVERYWHERE, ...NO_FILTERS, ...search });
}

/** The saved search that finds the same, however it sorts. */
export function savedSearchOf(shown: Query): SavedSearch | undefined {
  const keys = Object.keys({ ...EVERYWHERE, ...NO_FILTERS }) as (keyof Query)[];
  const isSame = ({ search }: SavedSearch): boolean => keys.every((key) => search[key] === shown[key]);
  return isNarrowed(shown) ? savedSearches.get().find(isSame) : undefined;
}

export function isInView({ folder, tag, parent }: Query): boolean {
  return (folder ?? tag ?? parent) === undefined;
}

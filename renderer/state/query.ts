import type { Search } from '../../electron/contract/search.ts';
import { select } from './selection.ts';
import { createStore } from './store.ts';

export type Query = Omit<Search, 'offset' | 'limit'>;

export const query = createStore<Query>({ text: '', view: 'all', sort: 'added', descending: true });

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
  changeQuery({ text: '', type: undefined, sender: undefined, after: undefined, before: undefined });
}

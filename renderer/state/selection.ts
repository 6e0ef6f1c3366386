import type { ItemDetails } from '../../electron/contract/operations.ts';
import { createStore } from './store.ts';

/** The items that the detail pane shows and that commands act on. One of them need not be in the list. */
export const selection = createStore<string[]>([]);

/** What the detail pane has loaded. It lags behind the selection. */
export const shownDetails = createStore<ItemDetails | null>(null);

/** The selected items have left the list, which should select what takes their place. */
export const selectsNext = createStore(false);

export function select(ids: string[]): void {
  selectsNext.set(false);
  selection.set(ids);
}

import type { Item } from '../../electron/contract/item.ts';
import { createStore } from './store.ts';

export type OpenDialog = { name: 'settings' | 'help' } | { name: 'unlock'; item: Item };

export const dialog = createStore<OpenDialog | null>(null);

export function closeDialog(): void {
  dialog.set(null);
}

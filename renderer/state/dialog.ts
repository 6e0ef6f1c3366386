import type { Verification } from '../../electron/contract/archives.ts';
import type { Item } from '../../electron/contract/item.ts';
import { createStore } from './store.ts';

export type OpenDialog =
  | { name: 'settings' | 'help' | 'drag-check' | 'pin' | 'export' }
  | { name: 'unlock'; item: Item }
  | { name: 'verification'; verification: Verification };

export const dialog = createStore<OpenDialog | null>(null);

export function closeDialog(): void {
  dialog.set(null);
}

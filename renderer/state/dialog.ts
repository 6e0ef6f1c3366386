import type { Verification } from '../../electron/contract/archives.ts';
import type { Folder, Labels } from '../../electron/contract/filing.ts';
import type { Item } from '../../electron/contract/item.ts';
import type { PrintPreview } from '../../electron/contract/printing.ts';
import { createStore } from './store.ts';

/** Asks for one name. */
export interface Naming {
  title: string;
  value?: string;
  hint?: string;
  action: string;
  /** The dialog stays open, and shows the error, if this rejects. */
  submit(name: string): Promise<void>;
}

export interface Labelling {
  ids: string[];
  labels: Labels;
}

export type OpenDialog =
  | { name: 'settings' | 'guide' | 'help' | 'drag-check' | 'pin' | 'export' }
  | ({ name: 'naming' } & Naming)
  | ({ name: 'tag' | 'note' } & Labelling)
  | { name: 'move' | 'rename' | 'save-pdf'; ids: string[] }
  | { name: 'move-folder' | 'remove-folder'; folder: Folder }
  | { name: 'save-attachments'; scope: 'list' | 'selection' }
  | { name: 'print'; preview: PrintPreview; others: number }
  | { name: 'unlock'; item: Item }
  | { name: 'verification'; verification: Verification };

export const dialog = createStore<OpenDialog | null>(null);

export function closeDialog(): void {
  dialog.set(null);
}

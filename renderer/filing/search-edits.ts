import type { SavedSearch } from '../../electron/contract/filing.ts';
import { request } from '../bridge.ts';
import { dialog } from '../state/dialog.ts';
import { query, savedSearches } from '../state/query.ts';
import { offerUndo } from '../state/undo.ts';

export function askToSaveSearch(): void {
  const search = query.get();
  dialog.set({
    name: 'naming',
    title: 'Save this search',
    value: search.text.trim(),
    hint: 'It appears in the sidebar, with its filters, and always shows what matches now.',
    action: 'Save',
    async submit(name) {
      const before = savedSearches.get();
      const saved = await request('save-search', { name, search });
      const replaced = before.find(({ id }) => id === saved.id);
      offerUndo(`${replaced ? 'Replaced' : 'Saved'} the search “${saved.name}”.`, async () => {
        await (replaced ? request('save-search', replaced) : request('remove-search', saved.id));
        return `Undid saving “${saved.name}”.`;
      });
    },
  });
}

export function askToRenameSearch(saved: SavedSearch): void {
  dialog.set({
    name: 'naming',
    title: `Rename “${saved.name}”`,
    value: saved.name,
    action: 'Rename',
    async submit(name) {
      const renamed = await request('save-search', { ...saved, name });
      offerUndo(`Renamed the search to “${renamed.name}”.`, async () => {
        await request('save-search', saved);
        return `Renamed it back to “${saved.name}”.`;
      });
    },
  });
}

export async function removeSearch({ id }: SavedSearch): Promise<void> {
  const removed = await request('remove-search', id);
  offerUndo(`Removed the search “${removed.name}”.`, async () => {
    await request('save-search', removed);
    return `Restored the search “${removed.name}”.`;
  });
}

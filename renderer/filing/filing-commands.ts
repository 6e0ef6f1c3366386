import type { Folder, SavedSearch } from '../../electron/contract/filing.ts';
import { request } from '../bridge.ts';
import { fileNameOf, titleOf } from '../format.ts';
import { dialog } from '../state/dialog.ts';
import { menuTarget } from '../state/folders.ts';
import { renameItems } from './item-edits.ts';

export async function askToRename(ids: string[]): Promise<void> {
  const item = ids.length === 1 ? (await request('details', ids[0] ?? ''))?.item : undefined;
  if (!item) return dialog.set({ name: 'rename', ids });
  const [title, extension] = [titleOf(item), /(?<=.)\.[^.\s]+$/.exec(fileNameOf(item))?.[0]];
  dialog.set({
    name: 'naming',
    title: `Rename “${title}”`,
    value: extension && title.endsWith(extension) ? title.slice(0, -extension.length) : title,
    hint: extension && `Its file keeps the ending ${extension}.`,
    action: 'Rename',
    submit: (name) => renameItems(ids, { name }),
  });
}

export async function askForLabels(name: 'tag' | 'note', ids: string[]): Promise<void> {
  dialog.set({ name, ids, labels: await request('labels', ids) });
}

/** A command of the sidebar's context menu, which acts on what the menu was opened on. */
export function onFolder(run: (folder: Folder) => unknown): { run(): unknown } {
  return {
    run() {
      const { folder } = menuTarget.get();
      return folder && run(folder);
    },
  };
}

export function onSearch(run: (search: SavedSearch) => unknown): { run(): unknown } {
  return {
    run() {
      const { search } = menuTarget.get();
      return search && run(search);
    },
  };
}

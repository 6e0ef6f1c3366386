import type { EditedFolder, Folder } from '../../electron/contract/filing.ts';
import type { FolderMove } from '../../electron/contract/rescan.ts';
import { request } from '../bridge.ts';
import { formatCount } from '../format.ts';
import { dialog } from '../state/dialog.ts';
import { expandedFolders, revealFolder } from '../state/folders.ts';
import { showError } from '../state/notices.ts';
import { changeQuery, goTo, query } from '../state/query.ts';
import { offerUndo } from '../state/undo.ts';
import { isWithin, nameOf, parentOf } from './folder-paths.ts';

export function askForNewFolder(parent: string): void {
  dialog.set({
    name: 'naming',
    title: parent ? `New folder in ${parent}` : 'New folder',
    hint: 'A slash makes several levels, as in Clients/Acme.',
    action: 'Create',
    async submit(name) {
      const { path, made } = await request('create-folder', parent ? `${parent}/${name}` : name);
      const [outermost] = made;
      revealFolder(path);
      if (outermost === undefined) throw new Error(`There is already a folder ${path}. Choose another name.`);
      offerUndo(`Created ${path}.`, () => undoCreating(outermost));
    },
  });
}

async function undoCreating(path: string): Promise<string> {
  const made = (await request('folders', parentOf(path))).find((folder) => folder.path === path);
  if (made?.total) return `${made.name} stays, since something has been put in it.`;
  await request('remove-folder', path);
  leaveFolder(path);
  return `Removed ${nameOf(path)}.`;
}

export function askToRenameFolder({ path, name }: Folder): void {
  dialog.set({
    name: 'naming',
    title: `Rename ${name}`,
    value: name,
    action: 'Rename',
    async submit(newName) {
      const renamed = await request('rename-folder', { path, name: newName });
      announceMove(path, renamed, `Renamed ${name} to ${nameOf(renamed.path)}.`, `Renamed it back to ${name}.`);
    },
  });
}

export async function moveFolder(path: string, to: string): Promise<void> {
  const moved = await request('move-folder', { path, to });
  const [name, parent] = [nameOf(path), parentOf(moved.path)];
  announceMove(path, moved, `Moved ${name} to ${parent || 'the top level'}.`, `Moved ${name} back.`);
}

/** Asks first, unless it holds no items. */
export function askToRemoveFolder(folder: Folder): void {
  if (folder.total > 0) dialog.set({ name: 'remove-folder', folder });
  else removeFolder(folder.path).catch(showError);
}

export async function removeFolder(path: string): Promise<void> {
  const { count, undo } = await request('remove-folder', path);
  leaveFolder(path);
  const trashed = count > 0 ? `, and moved ${formatCount(count, 'item')} to the trash` : '';
  offerUndo(`Removed ${nameOf(path)}${trashed}.`, async () => {
    await request('undo', undo);
    revealFolder(path);
    return `Restored ${nameOf(path)}.`;
  });
}

function leaveFolder(path: string): void {
  if (isWithin(query.get().folder ?? '', path)) goTo({ folder: parentOf(path) || undefined });
}

function announceMove(from: string, { path: to, undo }: EditedFolder, done: string, undone: string): void {
  if (undo.length === 0) return;
  followFolder(from, to);
  offerUndo(done, async () => {
    await request('undo', undo);
    followFolder(to, from);
    return undone;
  });
}

function followFolder(from: string, to: string): void {
  followFolders([[from, to]]);
  revealFolder(to);
}

/** The list and the tree's open branches stay with folders whose paths have changed. The first move that fits counts. */
export function followFolders(moves: FolderMove[]): void {
  function follow(path: string): string {
    const [from = '', to = ''] = moves.find(([moved]) => isWithin(path, moved)) ?? [];
    return to + path.slice(from.length);
  }
  const { folder } = query.get();
  expandedFolders.set(new Set([...expandedFolders.get()].map(follow)));
  if (folder === undefined || follow(folder) === folder) return;
  changeQuery({ folder: follow(folder) });
  revealFolder(follow(folder));
}

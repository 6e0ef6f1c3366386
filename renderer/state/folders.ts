import type { Folder, SavedSearch } from '../../electron/contract/filing.ts';
import { foldersAbove, parentOf } from '../filing/folder-paths.ts';
import { goTo, query } from './query.ts';
import { createStore } from './store.ts';

export type Listings = ReadonlyMap<string, Folder[]>;

/** The subfolders of each folder that is open in the tree, and of those above the folder that the list shows. */
export const listings = createStore<Listings>(new Map());
export const expandedFolders = createStore<ReadonlySet<string>>(new Set());
/** What the sidebar's context menu was last opened on. */
export const menuTarget = createStore<{ folder?: Folder; search?: SavedSearch }>({});

export function expandFolder(path: string, isExpanded: boolean): void {
  const expanded = new Set(expandedFolders.get());
  if (isExpanded) expanded.add(path);
  else expanded.delete(path);
  expandedFolders.set(expanded);
}

export function revealFolder(path: string): void {
  const expanded = new Set([...expandedFolders.get(), ...foldersAbove(path)]);
  if (expanded.size > expandedFolders.get().size) expandedFolders.set(expanded);
}

export function openFolder(folder: string, subfolders = false): void {
  revealFolder(folder);
  goTo({ folder, subfolders: subfolders || undefined });
}

/** The folder that the list shows, if things can be put in it. */
export function shownFolder(): string | undefined {
  const { folder } = query.get();
  return folder !== undefined && findFolder(listings.get(), folder)?.kind === 'folder' ? folder : undefined;
}

/** Null if there is no such folder, and undefined while that is not known. */
export function findFolder(known: Listings, path: string): Folder | null | undefined {
  const siblings = known.get(parentOf(path));
  return siblings && (siblings.find((folder) => folder.path === path) ?? null);
}

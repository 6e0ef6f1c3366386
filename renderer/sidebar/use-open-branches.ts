import { useEffect, useState } from 'react';
import { request, tell } from '../bridge.ts';
import { expandedFolders, findFolder, listings } from '../state/folders.ts';
import { showError } from '../state/notices.ts';
import { useStore } from '../state/store.ts';

/** Opens the branches of the folder tree that were open the last time, and keeps note of them from then on. */
export function useOpenBranches(): void {
  const [isRestored, setRestored] = useState(false);
  const known = useStore(listings);

  useEffect(() => {
    expandedFolders.set(new Set());
    request('open-branches').then((paths) => {
      expandedFolders.set(new Set([...expandedFolders.get(), ...paths]));
      setRestored(true);
    }, showError);
  }, []);

  // The tree loads again whenever a branch opens or closes.
  useEffect(() => {
    if (!isRestored) return;
    // The names of a mailbox's folders came with the mail, and are written nowhere but in the library.
    const isKept = (path: string): boolean => (findFolder(known, path)?.kind ?? 'mailbox') !== 'mailbox';
    tell('keep-open-branches', [...expandedFolders.get()].filter(isKept));
  }, [known, isRestored]);
}

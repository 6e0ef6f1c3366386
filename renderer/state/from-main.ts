import type { ActivitySnapshot } from '../../electron/contract/activity.ts';
import type { AppState } from '../../electron/contract/ipc.ts';
import { listen } from '../bridge.ts';
import { formatAsOn } from '../format.ts';
import { dialog } from './dialog.ts';
import { showNotice } from './notices.ts';
import { select, selection } from './selection.ts';
import { createStore } from './store.ts';

export const appState = createStore<AppState | null>(null);
export const activity = createStore<ActivitySnapshot | null>(null);
export const dragOver = createStore(false);
/** The library's folder that a drag would be dropped in now. */
export const dropFolder = createStore<string | undefined>(undefined);
/** Goes up whenever the library may have changed. */
export const revision = createStore(0);

export function refresh(): void {
  revision.set(revision.get() + 1);
}

export function followMain(): void {
  let selectedAtStart = selection.get();

  listen('state', (state) => {
    if (state.library.status !== 'ready') select([]);
    formatAsOn(state);
    appState.set(state);
  });
  listen('activity', (snapshot) => {
    if (snapshot.jobs.length === 0 || !activity.get()?.jobs.length) selectedAtStart = selection.get();
    activity.set(snapshot);
  });
  // What was dropped is shown, unless the user has turned to something else meanwhile.
  listen('arrived', (id) => {
    if (!activity.get()?.jobs.length || selection.get() === selectedAtStart) select([id]);
    refresh();
  });
  listen('library-changed', refresh);
  listen('show-item', (id) => select([id]));
  listen('notice', showNotice);
  listen('verified', (verification) => {
    const show = (): void => dialog.set({ name: 'verification', verification });
    if (dialog.get()) showNotice({ text: 'Verifying is done.', important: true, action: { label: 'Show', run: show } });
    else show();
  });
}

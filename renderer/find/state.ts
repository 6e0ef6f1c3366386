import { createStore } from '../state/store.ts';

export interface Finder {
  count: number;
  /** Counting stopped at its limit. */
  hasMore: boolean;
  /** Of the current match, or -1 while there is none. */
  index: number;
  isSearching: boolean;
  step(by: 1 | -1): void;
}

/** The matches in the preview that is shown. Null if it has no text to search. */
export const finder = createStore<Finder | null>(null);

/** What was typed in the find bar, or null until it is opened. While it is empty, the library's search is marked. */
export const typed = createStore<string | null>(null);

/** Whether Ctrl+F is meant for the preview, and not for the library. */
export function isInPreview(): boolean {
  return finder.get() !== null && Boolean(document.activeElement?.closest('.detail, .find-bar'));
}

export function openFindBar(): void {
  typed.set(typed.get() ?? '');
  // If the bar is not there yet, it takes the focus when it comes.
  document.querySelector<HTMLInputElement>('.find-bar input')?.select();
}

export function stepToMatch(by: 1 | -1): void {
  if (finder.get()?.count) finder.get()?.step(by);
  else openFindBar();
}

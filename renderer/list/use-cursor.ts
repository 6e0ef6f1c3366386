import { useEffect, useReducer, useRef, useState } from 'react';
import { MOST_SELECTED } from '../../electron/contract/search.ts';
import { request } from '../bridge.ts';
import { formatNumber } from '../format.ts';
import { revision } from '../state/from-main.ts';
import { showError, showNotice } from '../state/notices.ts';
import { select, selection, selectsNext } from '../state/selection.ts';
import { useStore } from '../state/store.ts';
import { range } from './range.ts';
import type { Results } from './use-results.ts';

/** `only` selects the row, `extend` all from the anchor to it, `toggle` flips it, and `pass` selects nothing. */
export type Move = 'only' | 'extend' | 'toggle' | 'pass';

export interface Cursor {
  /** The row that the keyboard is on, or -1. */
  index: number;
  /** Counts the times that a row was chosen, here or elsewhere. It does not count when rows merely shift. */
  choices: number;
  moveTo(index: number, move: Move): void;
  selectAll(): void;
}

/** The keyboard's place in the list, and how moving it changes the selection. */
export function useCursor(results: Results): Cursor {
  const { query, total, hits } = results;
  const [place, setPlace] = useState({ query, index: -1, anchor: 0 });
  const [choices, countChoice] = useReducer((count: number) => count + 1, 0);
  const selected = useStore(selection);
  const lastChange = useRef(0);
  const finishedChange = useRef(0);
  const lastSearch = useRef(0);
  /** What the cursor was last placed for. An attachment may be selected without having a row. */
  const followed = useRef({ selected: [] as string[], query, revision: results.revision, isListed: true });
  const { index, anchor } = place.query === query ? place : { index: -1, anchor: 0 };

  /** `change` gets the ids of the rows between the two. Of too many, it gets those nearest to `from`. */
  async function changeSelection(from: number, to: number, change: (ids: string[]) => string[]): Promise<void> {
    const thisChange = ++lastChange.current;
    const first = Math.max(Math.min(from, to), from - MOST_SELECTED + 1);
    const last = Math.min(Math.max(from, to), from + MOST_SELECTED - 1);
    const inSight = range(first, last).flatMap((row) => hits.get(row)?.item.id ?? []);
    const ids =
      inSight.length > last - first
        ? inSight
        : await request('search-ids', { ...query, offset: first, limit: last - first + 1 });
    if (thisChange !== lastChange.current) return;
    finishedChange.current = thisChange;
    followed.current = { ...followed.current, selected: change(ids), isListed: true };
    select(followed.current.selected);
    if (last - first < Math.abs(to - from)) tellOfLimit();
  }

  function moveTo(wanted: number, move: Move): void {
    const target = Math.max(0, Math.min(wanted, total - 1));
    const from = move === 'extend' ? Math.min(anchor, total - 1) : target;
    setPlace({ query, index: target, anchor: from });
    if (move === 'pass') return;
    countChoice();
    const change = move === 'toggle' ? toggled : (ids: string[]): string[] => ids;
    changeSelection(from, target, change).catch(showError);
  }

  // biome-ignore lint/correctness/useExhaustiveDependencies: only new results can shift rows.
  useEffect(() => {
    if (selectsNext.get() && results.revision === revision.get()) moveTo(Math.min(index, anchor), 'only');
  }, [results.revision, query]);

  // Rows shift as items come and go, and the cursor stays with the one that is selected.
  // biome-ignore lint/correctness/useExhaustiveDependencies: as above.
  useEffect(() => {
    const [id, ...others] = selected;
    const before = followed.current;
    const isSettled = before.selected === selected && before.query === query;
    followed.current = { selected, query, revision: results.revision, isListed: !isSettled || before.isListed };
    if (!isSettled && id !== undefined) countChoice();
    // The cursor is ahead of a selection that is still being fetched, and must not be sent back.
    const isAhead = finishedChange.current !== lastChange.current;
    const mayHaveShifted = before.revision !== results.revision && others.length === 0 && !isAhead;
    const isWorthLooking = before.isListed || [...hits.values()].some(({ item }) => item.id === id);
    if (id === undefined || (isSettled && !(mayHaveShifted && isWorthLooking))) return;
    const [search, change] = [++lastSearch.current, lastChange.current];
    findRow(id, results).then((row) => {
      if (search !== lastSearch.current || change !== lastChange.current) return;
      followed.current.isListed = row !== null;
      if (row !== null) setPlace({ query, index: row, anchor: row });
    }, showError);
  }, [results.revision, query, selected]);

  return {
    index: Math.min(index, total - 1),
    choices,
    moveTo,
    selectAll: () => void changeSelection(0, total - 1, (ids) => ids).catch(showError),
  };
}

async function findRow(id: string, { query, hits }: Results): Promise<number | null> {
  const loaded = [...hits].find(([, hit]) => hit.item.id === id);
  return loaded ? loaded[0] : request('place-in-list', { list: query, id });
}

function tellOfLimit(): void {
  const text = `Only ${formatNumber(MOST_SELECTED)} items are selected, the most at one time. Deal with them, then select the rest.`;
  showNotice({ text, important: true });
}

function toggled([id]: string[]): string[] {
  const ids = selection.get();
  if (id === undefined) return ids;
  return ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id];
}

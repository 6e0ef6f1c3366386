import { useEffect, useRef, useState } from 'react';
import { request } from '../bridge.ts';
import { revision } from '../state/from-main.ts';
import { showError } from '../state/notices.ts';
import { select, selection, selectsNext } from '../state/selection.ts';
import type { Results } from './use-results.ts';

/** `only` selects the row, `extend` all from the anchor to it, `toggle` flips it, and `pass` selects nothing. */
export type Move = 'only' | 'extend' | 'toggle' | 'pass';

export interface Cursor {
  /** The row that the keyboard is on, or -1. */
  index: number;
  moveTo(index: number, move: Move): void;
  selectAll(): void;
}

/** The keyboard's place in the list, and how moving it changes the selection. */
export function useCursor(results: Results): Cursor {
  const { query, total, hits } = results;
  const [place, setPlace] = useState({ query, index: -1, anchor: 0 });
  const lastChange = useRef(0);
  const { index, anchor } = place.query === query ? place : { index: -1, anchor: 0 };

  async function changeSelection(first: number, last: number, change: (ids: string[]) => string[]): Promise<void> {
    const thisChange = ++lastChange.current;
    const inSight = Array.from({ length: last - first + 1 }, (_, step) => hits.get(first + step)?.item.id ?? []).flat();
    const ids =
      inSight.length > last - first
        ? inSight
        : await request('search-ids', { ...query, offset: first, limit: last - first + 1 });
    if (thisChange === lastChange.current) select(change(ids));
  }

  function moveTo(wanted: number, move: Move): void {
    const target = Math.max(0, Math.min(wanted, total - 1));
    const from = move === 'extend' ? Math.min(anchor, total - 1) : target;
    setPlace({ query, index: target, anchor: from });
    if (move === 'pass') return;
    const change = move === 'toggle' ? toggled : (ids: string[]): string[] => ids;
    changeSelection(Math.min(from, target), Math.max(from, target), change).catch(showError);
  }

  // Rows shift as items come and go, and the cursor stays with the one that is selected.
  // biome-ignore lint/correctness/useExhaustiveDependencies: only new results can shift rows.
  useEffect(() => {
    const [id, ...others] = selection.get();
    const row = [...hits].find(([, hit]) => hit.item.id === id)?.[0];
    if (selectsNext.get() && results.revision === revision.get()) moveTo(Math.min(index, anchor), 'only');
    else if (row !== undefined && others.length === 0) setPlace({ query, index: row, anchor: row });
  }, [results.revision, query]);

  return {
    index: Math.min(index, total - 1),
    moveTo,
    selectAll: () => void changeSelection(0, total - 1, (ids) => ids).catch(showError),
  };
}

function toggled([id]: string[]): string[] {
  const ids = selection.get();
  if (id === undefined) return ids;
  return ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id];
}

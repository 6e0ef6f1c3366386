import { useVirtualizer } from '@tanstack/react-virtual';
import {
  type DragEvent,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
  useEffect,
  useMemo,
  useRef,
  useSyncExternalStore,
} from 'react';
import { runCommand, showSelectionMenu } from '../commands.ts';
import { dragOut } from '../drop/drops.ts';
import { hasModifier, matchesShortcut } from '../shortcuts.ts';
import { select, selection } from '../state/selection.ts';
import { useStore } from '../state/store.ts';
import { HitSummary } from './hit-summary.tsx';
import { type Move, useCursor } from './use-cursor.ts';
import type { Results, Rows } from './use-results.ts';
import { useRowInSight } from './use-row-in-sight.ts';

const ROW_HEIGHTS = { roomy: 74, tight: 54 };
/** As in list.css. */
const SHORT_WINDOW = matchMedia('(height < 520px)');

interface ItemListProps {
  results: Results;
  onRows(rows: Rows): void;
}

export function ItemList({ results, onRows }: ItemListProps): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const selectedIds = useStore(selection);
  const selected = useMemo(() => new Set(selectedIds), [selectedIds]);
  const cursor = useCursor(results);
  const rowHeight = ROW_HEIGHTS[useSyncExternalStore(onShortWindow, () => SHORT_WINDOW.matches) ? 'tight' : 'roomy'];
  const virtualizer = useVirtualizer({
    count: results.total,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 8,
  });
  const rows = virtualizer.getVirtualItems();
  const [first, last] = [rows[0]?.index ?? 0, rows.at(-1)?.index ?? 0];

  useEffect(() => void performance.mark('library-shown'), []);
  useEffect(() => onRows([first, last]), [first, last, onRows]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new query starts at the top.
  useEffect(() => void scroller.current?.scrollTo({ top: 0 }), [results.query]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: it must forget the old height.
  useEffect(() => virtualizer.measure(), [rowHeight]);
  const chosen = useMemo(() => [selectedIds, results.query], [selectedIds, results.query]);
  useRowInSight(scroller, { index: cursor.index, height: rowHeight, chosen });

  function onKeyDown(event: KeyboardEvent): void {
    const pageRows = Math.floor(event.currentTarget.clientHeight / rowHeight);
    const targets: Record<string, number> = {
      ArrowDown: cursor.index + 1,
      ArrowUp: cursor.index - 1,
      PageDown: cursor.index + pageRows,
      PageUp: cursor.index - pageRows,
      Home: 0,
      End: results.total - 1,
    };
    const target = targets[event.key];
    if (target !== undefined) {
      cursor.moveTo(target, moveOf(event, 'pass'));
      virtualizer.scrollToIndex(Math.max(0, Math.min(target, results.total - 1)));
    } else if (event.key === ' ') cursor.moveTo(cursor.index, 'toggle');
    else if (event.key === 'Escape') select([]);
    else if (matchesShortcut(event, 'CmdOrCtrl+A')) cursor.selectAll();
    else return;
    event.preventDefault();
  }

  /** The selection if the row is part of it. Otherwise the row alone, which becomes the selection. */
  function aimAt(index: number, id: string): string[] {
    if (selected.has(id)) return selectedIds;
    cursor.moveTo(index, 'only');
    return [id];
  }

  return (
    <div
      ref={scroller}
      className="item-list"
      role="listbox"
      aria-label="Items"
      aria-multiselectable
      aria-activedescendant={cursor.index >= first && cursor.index <= last ? `row-${cursor.index}` : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onFocus={({ currentTarget }) => {
        if (selected.size === 0 && currentTarget.matches(':focus-visible')) cursor.moveTo(cursor.index, 'only');
      }}
      onContextMenu={(event) => {
        event.preventDefault();
        if (selection.get().length > 0) showSelectionMenu();
      }}
    >
      <div style={{ height: virtualizer.getTotalSize() }} />
      {rows.map(({ index, start }) => {
        const hit = results.hits.get(index);
        const handlers = hit && {
          onClick: (event: MouseEvent) => cursor.moveTo(index, moveOf(event, 'toggle')),
          onDoubleClick: () => runCommand('open'),
          onContextMenu: () => aimAt(index, hit.item.id),
          onDragStart: (event: DragEvent) => dragOut(event, aimAt(index, hit.item.id)),
        };
        return (
          // biome-ignore lint/a11y/useFocusableInteractive: the list keeps the focus and names its active row.
          <div
            key={index}
            id={`row-${index}`}
            className="item-row"
            role="option"
            aria-label={hit ? undefined : 'Loading'}
            aria-selected={selected.has(hit?.item.id ?? '')}
            aria-posinset={index + 1}
            aria-setsize={results.total}
            data-cursor={index === cursor.index}
            draggable
            style={{ height: rowHeight, top: start }}
            {...handlers}
          >
            {hit && <HitSummary hit={hit} />}
          </div>
        );
      })}
    </div>
  );
}

function onShortWindow(listener: () => void): () => void {
  SHORT_WINDOW.addEventListener('change', listener);
  return () => SHORT_WINDOW.removeEventListener('change', listener);
}

function moveOf(event: KeyboardEvent | MouseEvent, withModifier: Move): Move {
  if (event.shiftKey) return 'extend';
  return hasModifier(event) ? withModifier : 'only';
}

import {
  type DragEvent,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
  useSyncExternalStore,
} from 'react';
import { runCommand, showSelectionMenu } from '../commands.ts';
import { dragOut } from '../drop/drops.ts';
import { hasModifier, matchesShortcut } from '../shortcuts.ts';
import { select, selection } from '../state/selection.ts';
import { useStore } from '../state/store.ts';
import { HitSummary } from './hit-summary.tsx';
import { range } from './range.ts';
import { layOut, Scrolling } from './scrolling.ts';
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
  const shape = useMemo(() => ({ count: results.total, rowHeight }), [results.total, rowHeight]);
  const [scrolling] = useState(() => new Scrolling());
  const layout = layOut(shape, useStore(scrolling.view));
  const [first, last] = layout.rows;

  useEffect(() => void performance.mark('library-shown'), []);
  useEffect(() => onRows([first, last]), [first, last, onRows]);
  useLayoutEffect(() => (scroller.current ? scrolling.follow(scroller.current, shape) : undefined), [scrolling, shape]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new query starts at the top.
  useLayoutEffect(() => scrolling.scrollTo(0), [results.query]);
  useRowInSight(scrolling, { index: cursor.index, height: rowHeight, chosen: cursor.choices });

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
      scrolling.reveal(Math.max(0, Math.min(target, results.total - 1)));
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
      <div style={{ height: layout.height }} />
      {range(first, last).map((index) => {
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
            style={{ height: rowHeight, top: layout.topOf(index) }}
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

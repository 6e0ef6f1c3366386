import { useVirtualizer } from '@tanstack/react-virtual';
import { type HTMLAttributes, type ReactNode, useEffect, useMemo, useRef } from 'react';
import { reveal } from '../../find/reveal.ts';
import type { Cell, CellRange, Sheet } from '../../readers/calls.ts';
import { isCaption } from '../../readers/sheet.ts';
import type { CellMatch } from './cell-matches.ts';
import { type Marked, SheetCell } from './sheet-cell.tsx';

const ROW_HEIGHT = 25;
/** Room for the padding, and for letters that are wider than a digit. */
const columnWidth = (characters: number): string => `calc(${characters * 1.06 + 1}ch + 14px)`;

interface SheetTableProps {
  sheet: Sheet;
  matches: CellMatch[];
  current?: { match: CellMatch };
  panel: HTMLAttributes<HTMLElement>;
}

/** A merged cell, where it first shows, or `covered` for the rest of it. */
type Span = { cell: Cell | undefined; origin: string; rowSpan: number; colSpan: number } | 'covered';

/** Only the rows near the visible part are in the page. */
export function SheetTable({ sheet, matches, current, panel }: SheetTableProps): ReactNode {
  const { rows, widths } = sheet;
  const scroller = useRef<HTMLDivElement>(null);
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
  });
  const shown = virtualizer.getVirtualItems();
  const [first, last] = [shown[0], shown.at(-1)];
  const spans = useMemo(() => spansOf(sheet, first?.index ?? 0, last?.index ?? 0), [sheet, first?.index, last?.index]);
  const marks = useMemo(() => marksOf(matches, current?.match), [matches, current]);

  // The row has to be in the page before its mark can be found.
  const toReveal = useRef(false);
  useEffect(() => {
    const row = current?.match.parts[0]?.row;
    toReveal.current = row !== undefined;
    const isInPage = scroller.current?.querySelector('mark.current');
    if (row !== undefined && !isInPage) virtualizer.scrollToIndex(row, { align: 'center' });
  }, [current, virtualizer]);
  useEffect(() => {
    const mark = toReveal.current && scroller.current?.querySelector('mark.current');
    if (!mark) return;
    toReveal.current = false;
    reveal(mark);
  });

  function cellsOf(row: number): ReactNode[] {
    const cells = rows[row] ?? [];
    const isOneCell = isCaption(cells, widths.length) && !widths.some((_, column) => spans.has(keyOf(row, column)));
    return (isOneCell ? [0] : [...widths.keys()]).map((column) => {
      const key = keyOf(row, column);
      const span = spans.get(key) ?? {
        cell: cells[column],
        origin: key,
        colSpan: isOneCell ? widths.length : undefined,
      };
      if (span === 'covered') return null;
      const { origin, ...props } = span;
      return <SheetCell key={key} {...props} marks={marks.get(origin)} />;
    });
  }

  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it.
    <div ref={scroller} className="sheet" tabIndex={0} {...panel}>
      {rows.length === 0 ? (
        <p className="faint">This sheet has no cells to show.</p>
      ) : (
        <table aria-rowcount={rows.length + 1}>
          <thead>
            <tr aria-rowindex={1}>
              <th scope="col" style={{ width: columnWidth(String(rows.length).length) }}>
                <span className="unseen">Row</span>
              </th>
              {[...widths.entries()].map(([column, width]) => (
                <th key={column} scope="col" style={{ width: columnWidth(width) }}>
                  {letterOf(column)}
                </th>
              ))}
            </tr>
          </thead>
          <Gap height={first?.start ?? 0} />
          <tbody>
            {shown.map(({ index }) => (
              <tr key={index} ref={virtualizer.measureElement} data-index={index} aria-rowindex={index + 2}>
                <th scope="row">{index + 1}</th>
                {cellsOf(index)}
              </tr>
            ))}
          </tbody>
          <Gap height={virtualizer.getTotalSize() - (last?.end ?? 0)} />
        </table>
      )}
    </div>
  );
}

/** Stands in for the rows that are not in the page. */
function Gap({ height }: { height: number }): ReactNode {
  return (
    <tbody aria-hidden>
      <tr style={{ height }} />
    </tbody>
  );
}

function keyOf(row: number, column: number): string {
  return `${row} ${column}`;
}

function letterOf(column: number): string {
  return (column >= 26 ? letterOf(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));
}

/** Merges are cut to the rows that are in the page. One that begins within another is passed over. */
function spansOf({ rows, merges }: Sheet, first: number, last: number): Map<string, Span> {
  const spans = new Map<string, Span>();
  const isNear = ({ top, bottom }: CellRange): boolean => top <= last && bottom >= first;
  for (const merge of merges.filter(isNear)) {
    const { left, right } = merge;
    const [top, bottom] = [Math.max(merge.top, first), Math.min(merge.bottom, last)];
    if (spans.has(keyOf(top, left))) continue;
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) spans.set(keyOf(row, column), 'covered');
    }
    const [cell, origin] = [rows[merge.top]?.[left], keyOf(merge.top, left)];
    spans.set(keyOf(top, left), { cell, origin, rowSpan: bottom - top + 1, colSpan: right - left + 1 });
  }
  return spans;
}

function marksOf(matches: CellMatch[], current: CellMatch | undefined): Map<string, Marked[]> {
  const marks = new Map<string, Marked[]>();
  for (const match of matches) {
    for (const part of match.parts) {
      const key = keyOf(part.row, part.column);
      marks.set(key, [...(marks.get(key) ?? []), { ...part, isCurrent: match === current }]);
    }
  }
  return marks;
}

import type { ReactNode } from 'react';
import { isOpenableLink } from '../../../electron/contract/addresses.ts';
import { openLink } from '../../mail/linked-text.tsx';
import { type Cell, detailsOf } from '../../readers/calls.ts';
import type { CellPart } from './cell-matches.ts';

/** Amounts, dates and times, which line up on the right. */
const FIGURE = /^[-+(\s\p{Sc}]*\d[-\d\s.,:/'’]*(?:[AP]M|E[-+]\d+)?[)%\s\p{Sc}]*$/u;
const LONGEST_FIGURE = 40;

export type Marked = CellPart & { isCurrent: boolean };

interface SheetCellProps {
  cell: Cell | undefined;
  marks?: Marked[];
  rowSpan?: number;
  colSpan?: number;
}

/** A cell is only ever text, and at most a link that mail could have too. */
export function SheetCell({ cell, marks = [], ...spans }: SheetCellProps): ReactNode {
  const { text, link, note } = detailsOf(cell);
  const shown = marked(text, marks, 'text');
  const isFigure = text.length <= LONGEST_FIGURE && FIGURE.test(text);
  return (
    <td {...spans} className={isFigure ? 'figure' : undefined}>
      {link && isOpenableLink(link) ? (
        <a href={link} title={new URL(link).href} draggable={false} onClick={openLink}>
          {shown}
        </a>
      ) : (
        shown
      )}
      {note && <small>{marked(note, marks, 'note')}</small>}
    </td>
  );
}

function marked(text: string, marks: Marked[], wanted: CellPart['field']): ReactNode[] {
  const runs: ReactNode[] = [];
  let done = 0;
  for (const { field, start, end, isCurrent } of marks) {
    if (field !== wanted || start < done) continue;
    runs.push(
      text.slice(done, start),
      <mark key={start} className={isCurrent ? 'current' : undefined}>
        {text.slice(start, end)}
      </mark>,
    );
    done = end;
  }
  return [...runs, text.slice(done)];
}

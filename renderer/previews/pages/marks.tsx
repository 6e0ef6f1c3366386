import './marks.css';
import { type ReactNode, useEffect, useRef } from 'react';
import { reveal } from '../../find/reveal.ts';
import type { Box, PageMatch } from './pages.ts';

interface MarksProps {
  marks: { match: PageMatch; boxes: Box[] }[];
  current?: { match: PageMatch };
}

/** Highlights over a page or a picture. The current one is brought into sight once for each step to it. */
export function Marks({ marks, current }: MarksProps): ReactNode {
  const layer = useRef<HTMLDivElement>(null);
  const revealed = useRef<unknown>(undefined);

  useEffect(() => {
    const mark = layer.current?.querySelector('.current');
    if (!mark || revealed.current === current) return;
    revealed.current = current;
    reveal(mark);
  });

  const percent = (fraction: number): string => `${fraction * 100}%`;
  return (
    <div ref={layer} className="marks" aria-hidden>
      {marks.flatMap(({ match, boxes }) =>
        boxes.map(({ left, top, width, height }) => (
          <mark
            key={`${match.start} ${left} ${top} ${width}`}
            className={match === current?.match ? 'current' : undefined}
            style={{ left: percent(left), top: percent(top), width: percent(width), height: percent(height) }}
          />
        )),
      )}
    </div>
  );
}

import { memo, type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { measurable } from '../../find/text-nodes.ts';
import { Marks } from './marks.tsx';
import type { Box, PageMatch, Pages, TextLayer } from './pages.ts';

const LARGEST_CANVAS_PIXELS = 16e6;

interface PageProps {
  pages: Pages;
  index: number;
  width: number;
  height: number;
  /** A page holds its pixels only while it is near the visible part. */
  isNear: boolean;
  matches?: PageMatch[];
  current?: { match: PageMatch };
}

export const Page = memo(function Page({
  pages,
  index,
  width,
  height,
  isNear,
  matches,
  current,
}: PageProps): ReactNode {
  const drawing = useRef<HTMLDivElement>(null);
  const [layer, setLayer] = useState<TextLayer>();

  useEffect(() => {
    const sheet = drawing.current;
    if (!isNear) {
      setLayer(undefined);
      return sheet?.replaceChildren();
    }
    const controller = new AbortController();
    const pixels = Math.min(width * devicePixelRatio, Math.sqrt((LARGEST_CANVAS_PIXELS * width) / height));
    Promise.all([pages.draw(index, pixels, controller.signal), pages.layText?.(index, width)]).then(
      ([canvas, text]) => {
        if (controller.signal.aborted) return;
        sheet?.replaceChildren(canvas, text?.element ?? '');
        setLayer(text);
      },
      () => controller.signal.aborted || sheet?.replaceChildren(`Page ${index + 1} cannot be shown.`),
    );
    return () => controller.abort();
  }, [pages, index, isNear, width, height]);

  const marks = useMemo(
    () => matches?.map((match) => ({ match, boxes: match.boxes ?? (layer ? boxesOf(match, layer) : []) })) ?? [],
    [matches, layer],
  );
  return (
    <div className="page" style={{ width, height }}>
      <div ref={drawing} />
      {matches && <Marks marks={isNear ? marks : []} current={current} />}
    </div>
  );
});

function boxesOf(match: PageMatch, layer: TextLayer): Box[] {
  const range = layer.rangeOf(match);
  if (!range || !layer.element.isConnected) return [];
  const page = layer.element.getBoundingClientRect();
  // A piece of text that lies wholly within the range is listed twice: as an element, and as text.
  const rects = [...measurable(range).getClientRects()].filter(({ width, height }) => width > 0 && height > 0);
  const distinct = rects.filter((rect, index) => !rects.slice(0, index).some((other) => holdsMiddleOf(other, rect)));
  return distinct.map(({ x, y, width, height }) => ({
    left: (x - page.x) / page.width,
    top: (y - page.y) / page.height,
    width: width / page.width,
    height: height / page.height,
  }));
}

function holdsMiddleOf({ left, right, top, bottom }: DOMRect, other: DOMRect): boolean {
  const [x, y] = [other.x + other.width / 2, other.y + other.height / 2];
  return left < x && x < right && top < y && y < bottom;
}

import './pages.css';
import { type ReactNode, useEffect, useLayoutEffect, useMemo, useRef, useState } from 'react';
import type { Item } from '../../../electron/contract/item.ts';
import { indexAt } from '../../find/text-nodes.ts';
import { formatNumber } from '../../format.ts';
import type { Size } from '../../readers/calls.ts';
import { PAGE_GAP, scaleOf, useRoom, type Zoom, ZoomControls } from '../zoom.tsx';
import { Page } from './page.tsx';
import { PageField } from './page-field.tsx';
import type { PageMatch, Pages } from './pages.ts';
import { usePageMatches } from './use-page-matches.ts';

/** Pages of absurd shapes are held within these. */
const SHORTEST_SIDE = 24;
const LONGEST_SIDE = 14_000;

/** A page, and how far down it begins. */
type Place = Size & { start: number };

export function PagedView({ item, pages }: { item: Item; pages: Pages }): ReactNode {
  const [scroller, setScroller] = useState<HTMLElement | null>(null);
  const [zoom, setZoom] = useState<Zoom>('fit');
  const [top, setTop] = useState(0);
  /** The last pages cannot always come to the top, so the one that was asked for counts until the view moves. */
  const [asked, setAsked] = useState<{ index: number; top: number }>();
  const room = useRoom(scroller);
  const places = useMemo(() => placesOf(pages.sizes, zoom, room.width), [pages, zoom, room.width]);
  const { matches, current } = usePageMatches(item, pages);
  const matchesByPage = useMemo(() => byPage(matches), [matches]);

  function goTo(wanted: number): void {
    if (!scroller) return;
    const index = Math.max(0, Math.min(wanted, places.length - 1));
    scroller.scrollTop = (places[index]?.start ?? 0) - PAGE_GAP / 2;
    setTop(scroller.scrollTop);
    setAsked({ index, top: scroller.scrollTop });
  }

  // Zooming and resizing keep the same line at the top.
  const earlier = useRef(places);
  useLayoutEffect(() => {
    const index = indexAt(earlier.current, top);
    const [before, after] = [earlier.current[index], places[index]];
    if (earlier.current === places || !scroller || !before || !after) return;
    earlier.current = places;
    const offset = top - before.start;
    scroller.scrollTop = after.start + (offset < 0 ? offset : (offset * after.height) / before.height);
    scroller.scrollLeft = (scroller.scrollWidth - scroller.clientWidth) / 2;
    setTop(scroller.scrollTop);
  }, [places, scroller, top]);

  const [first, last] = [indexAt(places, top), indexAt(places, top + room.height)];
  const isMeasured = room.width > 0;
  // biome-ignore lint/correctness/useExhaustiveDependencies: only a step to a match may move the view.
  useEffect(() => {
    const page = current?.match.page;
    if (page !== undefined && isMeasured && (page < first || page > last)) goTo(page);
  }, [current, isMeasured]);

  const index = asked?.top === top ? asked.index : indexAt(places, top + Math.min(top, room.height / 2));
  const scale = (places[index]?.width ?? 1) / (pages.sizes[index]?.width ?? 1);
  return (
    <div className="document-view">
      <div className="preview-bar">
        <PageField index={index} total={pages.total} onGo={goTo} />
        <ZoomControls zoom={zoom} scale={scale} onChange={setZoom} />
      </div>
      <section
        ref={setScroller}
        className="pages"
        aria-label="Pages"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it.
        tabIndex={0}
        style={{ gap: PAGE_GAP, padding: PAGE_GAP }}
        onScroll={(event) => setTop(event.currentTarget.scrollTop)}
      >
        {places.map(({ width, height }, page) => (
          <Page
            // biome-ignore lint/suspicious/noArrayIndexKey: a page is its number.
            key={page}
            pages={pages}
            index={page}
            width={width}
            height={height}
            isNear={isMeasured && page >= first - 1 && page <= last + 1}
            matches={matchesByPage.get(page)}
            current={current?.match.page === page ? current : undefined}
          />
        ))}
        {pages.total > places.length && (
          <p className="faint">Open the file for the rest of its {formatNumber(pages.total)} pages.</p>
        )}
      </section>
    </div>
  );
}

function placesOf(sizes: Size[], zoom: Zoom, room: number): Place[] {
  const bounded = (side: number): number => Math.round(Math.max(SHORTEST_SIDE, Math.min(side || 0, LONGEST_SIDE)));
  let end = 0;
  return sizes.map((size) => {
    const scale = Math.min(scaleOf(zoom, size.width, room), LONGEST_SIDE / Math.max(size.width, size.height));
    const place = { width: bounded(size.width * scale), height: bounded(size.height * scale), start: end + PAGE_GAP };
    end = place.start + place.height;
    return place;
  });
}

function byPage(matches: PageMatch[]): Map<number, PageMatch[]> {
  const pages = new Map<number, PageMatch[]>();
  for (const match of matches) {
    const others = pages.get(match.page);
    if (others) others.push(match);
    else pages.set(match.page, [match]);
  }
  return pages;
}

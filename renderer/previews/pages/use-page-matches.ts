import { useMemo } from 'react';
import type { Item } from '../../../electron/contract/item.ts';
import type { Matcher } from '../../find/matcher.ts';
import { indexAt } from '../../find/text-nodes.ts';
import { type Matches, useMatches } from '../../find/use-matches.ts';
import type { PageMatch, Pages, PlacedText } from './pages.ts';

/** Searches each page's own text, what was filled in or noted on it, and what OCR has read there. */
export function usePageMatches({ scan }: Item, pages?: Pages): Matches<PageMatch> {
  const search = useMemo(() => {
    if (!scan && !pages?.textOf) return undefined;
    return async function* (matcher: Matcher): AsyncGenerator<PageMatch[]> {
      for (let page = 0; page < (pages?.sizes.length ?? 1); page++) {
        const own = await pages?.textOf?.(page);
        const placed = [own?.annotations];
        yield [
          ...matcher.find(own?.text ?? '').map((match) => ({ ...match, page })),
          ...placed.flatMap((text) => (text ? matchesWithBoxes(text, page, matcher) : [])),
        ];
      }
    };
  }, [scan, pages]);
  return useMatches(search);
}

function matchesWithBoxes({ text, pieces }: PlacedText, page: number, matcher: Matcher): PageMatch[] {
  return matcher.find(text).map((match) => {
    const touched = pieces.slice(indexAt(pieces, match.start), indexAt(pieces, match.end - 1) + 1);
    return { ...match, page, boxes: touched.map(({ box }) => box) };
  });
}

import { useMemo } from 'react';
import type { Item } from '../../../electron/contract/item.ts';
import { wordsOn } from '../../../electron/contract/scans.ts';
import { request } from '../../bridge.ts';
import type { Matcher } from '../../find/matcher.ts';
import { indexAt } from '../../find/text-nodes.ts';
import { type Matches, useMatches } from '../../find/use-matches.ts';
import type { PageMatch, Pages, PlacedText } from './pages.ts';

/** Searches each page's own text, what was filled in or noted on it, and what OCR has read there. */
export function usePageMatches({ id, scan }: Item, pages?: Pages): Matches<PageMatch> {
  const search = useMemo(() => {
    if (!scan && !pages?.textOf) return undefined;
    return async function* (matcher: Matcher): AsyncGenerator<PageMatch[]> {
      const scanned = scan ? await scannedTexts(id) : undefined;
      for (let page = 0; page < (pages?.sizes.length ?? 1); page++) {
        const own = await pages?.textOf?.(page);
        const placed = [own?.annotations, scanned?.(page)];
        yield [
          ...matcher.find(own?.text ?? '').map((match) => ({ ...match, page })),
          ...placed.flatMap((text) => (text ? matchesWithBoxes(text, page, matcher) : [])),
        ];
      }
    };
  }, [id, scan, pages]);
  return useMatches(search);
}

/** Asked anew for each search, since more pages may have been read meanwhile. */
async function scannedTexts(id: string): Promise<(page: number) => PlacedText | undefined> {
  const pages = new Map((await request('scanned-pages', id)).map((scanned) => [scanned.page, scanned]));
  return (page) => {
    const scanned = pages.get(page);
    return scanned && { text: scanned.text, pieces: wordsOn(scanned) };
  };
}

function matchesWithBoxes({ text, pieces }: PlacedText, page: number, matcher: Matcher): PageMatch[] {
  return matcher.find(text).map((match) => {
    const touched = pieces.slice(indexAt(pieces, match.start), indexAt(pieces, match.end - 1) + 1);
    return { ...match, page, boxes: touched.map(({ box }) => box) };
  });
}

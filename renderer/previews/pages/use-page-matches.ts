import { useMemo } from 'react';
import type { Item } from '../../../electron/contract/item.ts';
import type { Matcher } from '../../find/matcher.ts';
import { type Matches, useMatches } from '../../find/use-matches.ts';
import type { PageMatch, Pages } from './pages.ts';

export function usePageMatches(_item: Item, { sizes, textOf }: Pages): Matches<PageMatch> {
  const search = useMemo(
    () =>
      textOf &&
      async function* (matcher: Matcher): AsyncGenerator<PageMatch[]> {
        for (const page of sizes.keys()) yield matcher.find(await textOf(page)).map((match) => ({ ...match, page }));
      },
    [sizes, textOf],
  );
  return useMatches(search);
}

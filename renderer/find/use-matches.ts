import { useEffect, useMemo, useState } from 'react';
import { showError } from '../state/notices.ts';
import { query } from '../state/query.ts';
import { useStore } from '../state/store.ts';
import { type Match, type Matcher, MOST_MATCHES, matcherOfSearch, matcherOfTyped } from './matcher.ts';
import { finder, typed } from './state.ts';

/** Searching gives way to the page so often. */
const SLICE_MS = 30;

/** Gives a preview's matches in reading order, one part of its text at a time. */
export type Search<M> = (matcher: Matcher) => Iterable<M[]> | AsyncIterable<M[]>;

export interface Matches<M> {
  matches: M[];
  /** A new object for each step, so that stepping to the only match brings it back into sight. */
  current?: { match: M };
}

interface Found<M> {
  matches: M[];
  hasMore: boolean;
  isSearching: boolean;
}

const NOTHING = { matches: [], hasMore: false, isSearching: false };

/** Runs `search` for what is typed in the find bar, or else for the library's search, and lets the bar step through. */
export function useMatches<M extends Match>(search: Search<M> | undefined): Matches<M> {
  // A closed bar and an empty one must be the same, or Ctrl+F would search again and lose the reader's place.
  const [typedText, searchText] = [useStore(typed)?.trim() ?? '', useStore(query).text];
  const matcher = useMemo(
    () => (typedText ? matcherOfTyped(typedText) : matcherOfSearch(searchText)),
    [typedText, searchText],
  );
  const [found, setFound] = useState<Found<M>>(NOTHING);
  const [current, setCurrent] = useState<{ match: M }>();

  useEffect(() => {
    setCurrent(undefined);
    setFound({ ...NOTHING, isSearching: matcher.phrases > 0 });
    if (!search || matcher.phrases === 0) return;
    const controller = new AbortController();
    collect(search, matcher, controller.signal, (found) => {
      setFound(found);
      const match = landingOf(found, matcher.phrases);
      if (match) setCurrent((chosen) => chosen ?? { match });
    }).catch((error) => controller.signal.aborted || showError(error));
    return () => controller.abort();
  }, [search, matcher]);

  useEffect(() => {
    if (!search) return;
    const { matches, ...progress } = found;
    const index = current ? matches.indexOf(current.match) : -1;
    function step(by: 1 | -1): void {
      const match = matches.at((index < 0 ? Math.min(by, 0) : index + by) % matches.length);
      if (match) setCurrent({ match });
    }
    finder.set({ ...progress, count: matches.length, index, step });
  }, [search, found, current]);
  useEffect(() => search && (() => finder.set(null)), [search]);

  return { matches: found.matches, current };
}

async function collect<M extends Match>(
  search: Search<M>,
  matcher: Matcher,
  signal: AbortSignal,
  report: (found: Found<M>) => void,
): Promise<void> {
  const matches: M[] = [];
  // Counted apart, so that a common word does not use up the room of a rare one.
  const counts = new Array<number>(matcher.phrases).fill(0);
  const hasMore = (): boolean => counts.some((count) => count > MOST_MATCHES);
  let [sliceStart, reported] = [performance.now(), 0];

  for await (const part of search(matcher)) {
    for (const match of part) {
      const count = (counts[match.phrase] ?? 0) + 1;
      counts[match.phrase] = count;
      if (count <= MOST_MATCHES) matches.push(match);
    }
    if (signal.aborted || counts.every((count) => count > MOST_MATCHES)) break;
    if (performance.now() - sliceStart < SLICE_MS) continue;
    if (matches.length > reported) report({ matches: [...matches], hasMore: hasMore(), isSearching: true });
    await new Promise((resolve) => setTimeout(resolve));
    [sliceStart, reported] = [performance.now(), matches.length];
  }
  if (!signal.aborted) report({ matches, hasMore: hasMore(), isSearching: false });
}

/** The first place by which every word has occurred, so that a common word on page 1 does not hide the hit on page 27. */
function landingOf<M extends Match>({ matches, isSearching }: Found<M>, phrases: number): M | undefined {
  const firsts = new Map<number, number>();
  for (const [index, { phrase }] of matches.entries()) if (!firsts.has(phrase)) firsts.set(phrase, index);
  if (isSearching && firsts.size < phrases) return undefined;
  const last = Math.max(0, ...firsts.values());
  let index = last;
  while (last - index < firsts.size - 1 && matches[index]?.followsClosely) index--;
  return matches[index];
}

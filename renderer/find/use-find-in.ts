import { useEffect, useMemo } from 'react';
import highlightStyles from './highlights.css?inline';
import type { Match, Matcher } from './matcher.ts';
import { reveal } from './reveal.ts';
import { measurable, passagesOf, rangeOf } from './text-nodes.ts';
import { useMatches } from './use-matches.ts';

/** For so long a match is kept in sight while frames grow and pictures arrive. */
const SETTLING_MS = 700;
const TAKING_OVER = ['wheel', 'pointerdown'];

type TextMatch = Match & { range: StaticRange };

/** Marks the matches in an element of the page or of a frame, without changing its nodes. Its text must not change. */
export function useFindIn(root: Element | null | undefined): void {
  const search = useMemo(() => (root ? (matcher: Matcher) => matchesIn(root, matcher) : undefined), [root]);
  const { matches, current } = useMatches(search);
  const view = root?.ownerDocument.defaultView;

  useEffect(() => {
    if (!view) return;
    const sheet = new view.CSSStyleSheet();
    sheet.replaceSync(highlightStyles);
    view.document.adoptedStyleSheets = [sheet];
  }, [view]);

  useEffect(() => {
    if (!view || matches.length === 0) return;
    const { highlights } = view.CSS;
    highlights.set('match', new view.Highlight(...matches.map(({ range }) => range)));
    if (current) highlights.set('current-match', new view.Highlight(current.match.range));
    return () => highlights.clear();
  }, [view, matches, current]);

  useEffect(() => {
    if (!view || !current) return;
    const range = measurable(current.match.range);
    // Until a block of a long text is laid out, its height is a guess, and the match may lie beyond its end.
    range.startContainer.parentElement?.closest('.text-block')?.classList.remove('deferred');
    const stepped = new AbortController();
    const signal = AbortSignal.any([stepped.signal, AbortSignal.timeout(SETTLING_MS)]);
    for (const target of [window, view]) {
      for (const type of TAKING_OVER) target.addEventListener(type, () => stepped.abort(), { signal, passive: true });
    }
    function keepInSight(): void {
      if (signal.aborted) return;
      reveal(range);
      requestAnimationFrame(keepInSight);
    }
    keepInSight();
    return () => stepped.abort();
  }, [view, current]);
}

function* matchesIn(root: Element, matcher: Matcher): Generator<TextMatch[]> {
  for (const passage of passagesOf(root)) {
    yield matcher.find(passage.text).flatMap((match) => {
      const range = rangeOf(passage, match);
      return range ? { ...match, range } : [];
    });
  }
}

import { useEffect, useMemo, useRef, useState } from 'react';
import { request } from '../bridge.ts';
import { revision } from '../state/from-main.ts';
import { useLoaded } from '../state/store.ts';
import type { Known } from './suggest.ts';

const LONGEST_PAUSE_MS = 400;

/**
 * What there is to suggest. It takes reading the whole library, so it is loaded only while something is `typed`. Where
 * that is slow it would hold up the searches, so the earlier lists serve until the typing pauses.
 */
export function useKnown(typed: string | undefined): Known {
  const [wanted, setWanted] = useState<number>();
  const loadingMs = useRef(0);
  useEffect(() => {
    if (typed === undefined) return;
    const timer = setTimeout(() => setWanted(revision.get()), Math.min(loadingMs.current, LONGEST_PAUSE_MS));
    return () => clearTimeout(timer);
  }, [typed]);

  const { value: counted } = useLoaded(wanted, async () => {
    if (wanted === undefined) return undefined;
    const [senders, tags] = await Promise.all([request('senders'), request('tags')]);
    return { senders, tags: tags.toSorted((a, b) => b.count - a.count).map(({ name }) => name) };
  });
  const { value: folders } = useLoaded(wanted, async () => {
    if (wanted === undefined) return undefined;
    const began = performance.now();
    const paths = await request('folder-paths');
    loadingMs.current = performance.now() - began;
    return paths;
  });
  return useMemo(() => ({ senders: [], tags: [], ...counted, folders: folders ?? [] }), [counted, folders]);
}

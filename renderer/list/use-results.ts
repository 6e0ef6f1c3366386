import { useMemo, useRef } from 'react';
import type { SearchHit } from '../../electron/contract/search.ts';
import { request } from '../bridge.ts';
import { revision } from '../state/from-main.ts';
import type { Query } from '../state/query.ts';
import { type Loaded, useLoaded, useStore } from '../state/store.ts';
import { range } from './range.ts';

const PAGE_SIZE = 50;

export interface Results {
  query: Query;
  revision: number;
  total: number;
  /** By position in the whole list. Only the pages in sight are here. */
  hits: ReadonlyMap<number, SearchHit>;
}

export type Rows = [first: number, last: number];

/** The results for the given rows, fetched again when the query or the library changes. */
export function useResults(query: Query, [firstRow, lastRow]: Rows): Loaded<Results> {
  const current = useStore(revision);
  const latest = useRef<Results>(undefined);
  const [firstPage, lastPage] = [Math.floor(firstRow / PAGE_SIZE), Math.floor(lastRow / PAGE_SIZE)];

  const key = useMemo(() => [query, current, firstPage, lastPage], [query, current, firstPage, lastPage]);

  return useLoaded(key, async () => {
    const previous = latest.current?.query === query ? latest.current : undefined;
    const fresh = previous?.revision === current ? previous : undefined;
    const hits = new Map<number, SearchHit>();
    let total = fresh?.total ?? 0;
    const inSight = range(firstPage, lastPage).map((page) => page * PAGE_SIZE);
    // A new query starts at the top, but following its selected row may bring it straight back.
    for (const offset of new Set(previous ? inSight : [0, ...inSight])) {
      const page = fresh?.hits.has(offset)
        ? { total, hits: Array.from({ length: PAGE_SIZE }, (_, index) => fresh.hits.get(offset + index)) }
        : await request('search', { ...query, offset, limit: PAGE_SIZE });
      total = page.total;
      for (const [index, hit] of page.hits.entries()) if (hit) hits.set(offset + index, hit);
    }
    latest.current = { query, revision: current, total, hits };
    return latest.current;
  });
}

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base } from 'vitest';
import type { Item } from '../../electron/contract/item.ts';
import type { Highlighted, Search, SearchPage } from '../../electron/contract/search.ts';
import { matchingItems, searchItems } from '../../electron/engine/catalogue/search/search.ts';
import { Library } from '../../electron/engine/storage/library.ts';
import { addEntry, type Entry } from './catalogue-entries.ts';

export const EVERYTHING: Search = { text: '', view: 'all', sort: 'added', descending: false, offset: 0, limit: 50 };

interface Fixtures {
  library: Library;
  add(entry: Entry): Item;
  search(search: Partial<Search>): SearchPage;
  /** The names of the matching items, in the order they were added. */
  find(text: string): string[];
}

export const test = base.extend<Fixtures>({
  // biome-ignore lint/correctness/noEmptyPattern: vitest reads a fixture's needs from this pattern.
  library: async ({}, use) => {
    const library = Library.open(mkdtempSync(join(tmpdir(), 'intray-search-')));
    await use(library);
    library.close();
    rmSync(library.root, { recursive: true, force: true });
  },
  add: ({ library }, use) => use((entry) => addEntry(library, entry)),
  search: ({ library }, use) => use((search) => searchItems(library.catalogue, { ...EVERYTHING, ...search })),
  find: ({ library }, use) =>
    use((text) => Array.from(matchingItems(library.catalogue, text), ({ name }) => name).reverse()),
});

/** With each highlight in [brackets]. */
export function bracketed(runs: Highlighted = []): string {
  return runs.map(({ text, matched }) => (matched ? `[${text}]` : text)).join('');
}

import type { Item } from '../../../contract/item.ts';
import type { StoredEntry } from '../../catalogue/item-row.ts';
import { mayHaveErasedChild } from '../../catalogue/reprocess-queue.ts';
import type { Described } from '../../ingest/unpack/describe.ts';
import type { Library } from '../../storage/library.ts';

/** What today's readers make of a file or of one of its parts, and the item that it is already, if any. */
export interface Pair {
  read: Described;
  stored?: StoredEntry;
  parent?: Pair;
}

type Likeness = (item: Item) => string | undefined;

/** The closest first. An attached Outlook message is put together anew, so its bytes may differ between releases. */
const LIKENESSES: Likeness[] = [
  ({ sha256, name }) => `${sha256} ${name}`,
  ({ sha256 }) => sha256,
  ({ kind, date, subject }) => (kind === 'message' ? JSON.stringify([date, subject]) : undefined),
  ({ kind, name }) => (kind === 'message' ? name : undefined),
];

/**
 * Parents first. It leaves out the parts that must not be taken out again, being in the trash or perhaps erased, and
 * those that are stored with other bytes, which are read from their own files later.
 */
export function pairParts(library: Library, root: StoredEntry, [read, ...parts]: [Described, ...Described[]]): Pair[] {
  const partsOf = new Map<string | null, Described[]>();
  for (const part of parts) {
    const siblings = partsOf.get(part.item.parentId) ?? [];
    partsOf.set(part.item.parentId, siblings);
    siblings.push(part);
  }

  function withParts(pair: Pair): Pair[] {
    const { stored } = pair;
    const own = partsOf.get(pair.read.item.id) ?? [];
    if (own.length === 0) return [pair];
    const matches = match(own, stored ? library.items.childEntriesOf(stored.item.id) : []);
    const mayGrow = !stored || !mayHaveErasedChild(library.catalogue, stored.item.id);
    const below = own.flatMap((part) => {
      const entry = matches.get(part);
      const isWanted = entry ? !entry.trashedWith && entry.item.sha256 === part.item.sha256 : mayGrow;
      return isWanted ? withParts({ read: part, stored: entry, parent: pair }) : [];
    });
    return [pair, ...below];
  }
  return withParts({ read, stored: root });
}

function match(parts: Described[], entries: StoredEntry[]): Map<Described, StoredEntry> {
  const matches = new Map<Described, StoredEntry>();
  const unmatched = new Set(entries);
  for (const likeness of LIKENESSES) {
    const alike = new Map<string | undefined, StoredEntry[]>();
    for (const entry of unmatched) {
      const key = likeness(entry.item);
      if (!alike.get(key)?.push(entry)) alike.set(key, [entry]);
    }
    alike.delete(undefined);
    for (const part of parts) {
      const entry = matches.has(part) ? undefined : alike.get(likeness(part.item))?.shift();
      if (entry && unmatched.delete(entry)) matches.set(part, entry);
    }
  }
  return matches;
}

import { posix } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Item } from '../../../contract/item.ts';
import { isArchive } from '../../../contract/packed.ts';
import type { StoredEntry } from '../../catalogue/item-row.ts';
import { hasMembers } from '../../catalogue/members.ts';
import { mayHaveErasedChild } from '../../catalogue/reprocess-queue.ts';
import type { Entry } from '../../catalogue/writer.ts';
import { placeBeside } from '../../filing/beside.ts';
import { markIfArchive, markIfWrapper } from '../../ingest/containers/waiting.ts';
import type { Described } from '../../ingest/unpack/describe.ts';
import type { Library, Scratch, Write } from '../../storage/library.ts';
import type { Pair } from './pair-parts.ts';
import { MISCUT } from './recut-mailbox.ts';

export interface Updated {
  items: Item[];
  /** Whether anything but the words that search finds is different now. */
  hasChanged: boolean;
}

/** Gives the stored items their new reading, and stores the new parts, which are in `scratch`. Inside a write. */
export function updateItems(
  library: Library,
  { writer, move }: Write,
  pairs: Pair[],
  { scratch, noUnpack }: { scratch: Scratch; noUnpack?: boolean },
): Updated {
  const items = new Map<Pair | undefined, Item>();
  let hasChanged = false;
  for (const pair of pairs) {
    const { read, stored } = pair;
    const parent = items.get(pair.parent);
    if (stored) {
      const entry = readAgain(library, stored, parent ? read : withOwnVerdict(read, stored.item), noUnpack);
      writer.setReading(entry);
      hasChanged ||= !isDeepStrictEqual(shownOf(stored.item), shownOf(entry.item));
      items.set(pair, entry.item);
    } else if (parent && pair.parent) {
      const wanted = posix.relative(posix.dirname(`/${pair.parent.read.item.path}`), `/${read.item.path}`);
      const path = placeBeside(library.paths, parent.path, wanted);
      const item = { ...read.item, parentId: parent.id, path, addedAt: new Date().toISOString() };
      const entry = { ...read, item, facts: { ...read.facts } };
      if (!noUnpack) markIfArchive(entry);
      move(posix.join(scratch.entry, read.item.path), path);
      writer.add(entry, 'found');
      hasChanged = true;
      items.set(pair, item);
    }
  }
  return { items: [...items.values()], hasChanged };
}

/** What a file came out of may have had something to say of it, such as that it is cut short. */
function withOwnVerdict(read: Described, { parentId, status, warnings }: Item): Described {
  const isSilent = parentId !== null && read.item.kind === 'file' && read.item.status === 'ok';
  return isSilent ? { ...read, item: { ...read.item, status, warnings } } : read;
}

function shownOf({ kind, mediaType, status, subject, from, date }: Item): unknown[] {
  return [kind, mediaType, status, subject ?? null, from ?? null, date ?? null];
}

/** What the file says is new. What people and its parent gave it stays. */
function readAgain(library: Library, stored: StoredEntry, read: Described, noUnpack = false): Entry {
  const { kind, mediaType, status, warnings, subject, from, date, card } = read.item;
  const item = { ...stored.item, kind, mediaType, status, warnings, subject, from, date, card };
  const entry = { item, facts: { ...read.facts }, words: read.words };
  const { catalogue, items } = library;
  const mayOpen = (): boolean => !mayHaveErasedChild(catalogue, item.id);

  if (wasOpened(library, stored, item) || (isArchive(item) && (noUnpack || !mayOpen()))) {
    Object.assign(item, { status: stored.item.status, warnings: stored.item.warnings });
    entry.facts.unfinished = stored.facts.unfinished;
  } else if (stored.item.warnings.includes(MISCUT)) {
    Object.assign(item, { status: 'partial', warnings: [...warnings, MISCUT] });
  } else if (kind === 'file' && mayOpen()) {
    markIfArchive(entry);
    if (item.parentId === null || items.get(item.parentId).kind !== 'message') markIfWrapper(entry);
  }
  return entry;
}

/** Then its verdict came from opening it, or from the key that made it, and the file alone cannot give that. */
function wasOpened({ catalogue, items }: Library, { item, facts }: StoredEntry, now: Item): boolean {
  if (facts.unfinished || item.kind === 'mailbox' || item.status === 'unverified') return true;
  const holdsMore = ({ kind, id }: Item): boolean => kind === 'file' && hasMembers(catalogue, id);
  return holdsMore(item) || (now.status === 'locked' && items.childrenOf(item.id).some(holdsMore));
}

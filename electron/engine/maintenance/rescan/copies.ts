import type { Item } from '../../../contract/item.ts';
import type { StampedItem } from '../../catalogue/stamps.ts';
import type { CatalogueWriter } from '../../catalogue/writer.ts';
import type { Library } from '../../storage/library.ts';
import type { Collections } from './collections/collections.ts';
import type { LargeList } from './collections/large-list.ts';
import type { Match } from './pairs.ts';
import type { UnseenItem } from './survey.ts';

// Staff often move by copying, and delete the original once they have seen the copy. By then the copy is an item.

/** After this long a copy counts as an item in its own right, whose id others may have noted. */
const COPY_AGE_MS = 24 * 3600 * 1000;

/** A lost item, with the file of a younger item that was a copy of it. */
export interface Copy extends Match {
  copy: Pick<Item, 'id' | 'path'>;
}

/** Parents first. */
export function findCopies(library: Library, lost: LargeList<UnseenItem>, collections: Collections): LargeList<Copy> {
  const { stamps } = library.catalogue;
  const copies = collections.list<Copy>();
  const recent = lost.size > 0 ? stamps.takenInSince(Date.now() - COPY_AGE_MS) : undefined;
  if (!recent?.size) return copies;

  const originals = collections.map<UnseenItem>();
  for (const one of lost) originals.set(one.item.id, one, one.item.sha256);
  const originalOf = collections.map<string>();
  function findOriginal({ number, item: copy }: StampedItem): UnseenItem | undefined {
    // A part of a copied message stands in only for a part of the message that it is a copy of.
    const parentId = originalOf.get(copy.parentId ?? '') ?? copy.parentId;
    for (const one of originals.values(copy.sha256)) {
      // An item that was imported later may have an earlier time. The copy's parts must not get a younger parent.
      const isOlder = one.number < number && one.item.addedAt < copy.addedAt;
      if (isOlder && (!parentId || one.item.parentId === parentId)) return one;
    }
    return undefined;
  }

  for (const number of recent) {
    const copy = stamps.itemAt(number);
    const original = copy && findOriginal(copy);
    if (!original || !copy.stamp || !library.stampAt(copy.item.path)) continue;
    const { id, path } = copy.item;
    originals.delete(original.item.id);
    originalOf.set(id, original.item.id);
    copies.push({ ...original, copy: { id, path }, file: { ...copy.stamp, path, born: 0 }, differs: false });
  }
  return copies;
}

/** The original gets whatever was written on the copy, which then ceases to be an item. */
export function mergeCopy({ items }: Library, writer: CatalogueWriter, match: Copy): void {
  const [original, copy] = [items.get(match.item.id), items.get(match.copy.id)];
  if (copy.tags.length > 0) writer.setTags(original.id, [...original.tags, ...copy.tags]);
  if (copy.note && copy.note !== original.note) {
    writer.setNote(original.id, original.note ? `${original.note}\n\n${copy.note}` : copy.note);
  }
  writer.merge(copy.id, original.id);
}

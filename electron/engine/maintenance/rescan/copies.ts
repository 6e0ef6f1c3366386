import type { Item } from '../../../contract/item.ts';
import type { CatalogueWriter } from '../../catalogue/writer.ts';
import type { Library } from '../../storage/library.ts';
import type { Match } from './match.ts';
import type { UnseenItem } from './survey.ts';

// Staff often move by copying, and delete the original once they have seen the copy. By then the copy is an item.

/** After this long a copy counts as an item in its own right, whose id others may have noted. */
const COPY_AGE_MS = 24 * 3600 * 1000;

/** A lost item, with the file of a younger item that was a copy of it. */
export interface Copy extends Match {
  copy: Item;
}

/** Parents first. */
export function findCopies(library: Library, lost: UnseenItem[]): Copy[] {
  if (lost.length === 0) return [];
  const { items, stamps } = library.catalogue;
  const originals = new Map<string, UnseenItem[]>();
  for (const one of lost) if (!originals.get(one.item.sha256)?.push(one)) originals.set(one.item.sha256, [one]);

  const copies: Copy[] = [];
  const originalOf = new Map<string | null, string>();
  for (const id of stamps.takenInSince(Date.now() - COPY_AGE_MS)) {
    const copy = items.find(id);
    const equals = (copy && originals.get(copy.sha256)) ?? [];
    // A part of a copied message stands in only for a part of the message that it is a copy of.
    const parentId = originalOf.get(copy?.parentId ?? null) ?? copy?.parentId;
    const at = equals.findIndex(
      ({ item }) => item.addedAt < (copy?.addedAt ?? '') && (!parentId || item.parentId === parentId),
    );
    const stamp = copy && at >= 0 ? stamps.at(copy.path) : undefined;
    if (!copy || !stamp || !library.stampAt(copy.path)) continue;
    for (const original of equals.splice(at, 1)) {
      originalOf.set(id, original.item.id);
      copies.push({ ...original, copy, file: { ...stamp, path: copy.path, born: 0 }, differs: false });
    }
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

import { type Extent, mapLayout, type PlacedEntry } from './layout.ts';
import { ENTRY_BYTES, ENTRY_FIELD } from './structures.ts';

/**
 * A compound file made in memory holds leftovers of that memory wherever it holds nothing else. This clears them in
 * place. A damaged file is left as it is, since what looks unused there may be all that remains of its content.
 */
export function zeroUnusedSpace(file: Buffer): void {
  const layout = mapLayout(file);
  if (layout.fault) return;

  const used: Extent[] = [
    ...layout.tables,
    ...layout.directory,
    ...layout.entries.flatMap((entry) => entry.content?.extents ?? []),
  ];
  let position = 0;
  for (const { start, end } of used.sort((a, b) => a.start - b.start)) {
    file.fill(0, position, start);
    position = end;
  }
  file.fill(0, position);

  const reachable = new Map(layout.entries.map((entry) => [entry.offset, entry]));
  for (const { start, end } of layout.directory) {
    for (let offset = start; offset + ENTRY_BYTES <= end; offset += ENTRY_BYTES) {
      clearSlot(file.subarray(offset, offset + ENTRY_BYTES), reachable.get(offset));
    }
  }
}

function clearSlot(slot: Buffer, entry: PlacedEntry | undefined): void {
  if (!entry) {
    slot.fill(0).fill(0xff, ENTRY_FIELD.left, ENTRY_FIELD.classId);
    return;
  }
  slot.fill(0, entry.name.length * 2, ENTRY_FIELD.nameBytes);
  // Old writers never set the upper half of the size, and nothing that fits in memory needs it.
  slot.fill(0, ENTRY_FIELD.size + 4);
}

import {
  type DirectoryEntry,
  END_OF_CHAIN,
  ENTRY_BYTES,
  ENTRY_TYPE,
  HEADER_BYTES,
  HEADER_INDEX,
  type Header,
  isCompoundFile,
  MINI_SECTOR_BYTES,
  MINI_STREAM_CUTOFF,
  NONE,
  parseEntry,
  parseHeader,
  viewOf,
} from './structures.ts';

/** Enough for the most attachments that a message may have, at thirty streams each. */
const MOST_ENTRIES = 300_000;

const FAULTS = {
  cut: 'the file is cut short',
  loop: 'its sectors form a loop or are used twice',
  chain: 'a chain of its sectors is broken',
  directory: 'its directory is damaged',
  directoryLoop: 'its directory forms a loop',
  entries: `it is over the limit of ${MOST_ENTRIES / 1000},000 streams`,
  header: 'its header is damaged',
} as const;

/** Past the end of any file that is read in memory, yet small enough for fast integer arithmetic. */
const BEYOND = 0x3ff0_0000;

/** A run of bytes in the file. */
export interface Extent {
  start: number;
  end: number;
}

export interface Chain {
  extents: Extent[];
  whole: boolean;
}

export interface PlacedEntry extends DirectoryEntry {
  /** Null for the root. */
  parent: PlacedEntry | null;
  /** Null for a storage. */
  content: Chain | null;
}

/** Where everything that can be reached from a compound file's header lies. */
export interface Layout {
  /** The header and the allocation tables. */
  tables: Extent[];
  directory: Extent[];
  /** Each comes after its parent. */
  entries: PlacedEntry[];
  /** The first thing found wrong, as a clause in plain words. */
  fault: string | null;
  /** Some sector is used twice, or the file is over a limit. */
  isTangled?: boolean;
}

/** Sectors of one size, the table that chains them, and which of them are already spoken for. */
interface Space {
  unitBytes: number;
  claimed: Uint8Array;
  next(unit: number): number;
  offsetOf(unit: number): number;
}

/**
 * Each sector and each directory entry is given to the first thing that asks for it. That one rule ends every loop,
 * and keeps the sum of all streams within the size of the file.
 */
export function mapLayout(file: Buffer): Layout {
  const header = parseHeader(file);
  if (header) return new Mapper(file, header).map();
  return unreadable(isCompoundFile(file) && file.length < HEADER_BYTES ? FAULTS.cut : FAULTS.header);
}

function unreadable(fault: string): Layout {
  return { tables: [], directory: [], entries: [], fault };
}

class Mapper {
  readonly #view: DataView;
  readonly #faults = new Set<string>();

  constructor(
    private readonly file: Buffer,
    private readonly header: Header,
  ) {
    this.#view = viewOf(file);
  }

  map(): Layout {
    const { sectorBytes, directoryStart, miniTableStart } = this.header;
    const claimed = new Uint8Array(Math.ceil(this.file.length / sectorBytes) - 1);
    const tables = [{ start: 0, end: HEADER_BYTES }];
    const sectors: Space = {
      unitBytes: sectorBytes,
      claimed,
      next: this.#tableAt(this.#findTable(claimed, tables)),
      offsetOf: (sector) => (sector + 1) * sectorBytes,
    };

    const directory = this.#follow(sectors, directoryStart).extents;
    const directorySectors = this.#sectorOffsets(directory);
    const entryOffset = this.#locator(directorySectors, ENTRY_BYTES);
    const root = this.#entryAt(entryOffset(0), null);
    if (root?.type !== ENTRY_TYPE.root) return unreadable([...this.#faults][0] ?? FAULTS.directory);

    const miniTable = miniTableStart < 0 ? [] : this.#follow(sectors, miniTableStart).extents;
    // Some writers understate the mini stream's size, so its chain decides.
    const miniStream = root.size === 0 ? [] : this.#sectorOffsets(this.#follow(sectors, root.start).extents);
    const miniSectors: Space = {
      unitBytes: MINI_SECTOR_BYTES,
      claimed: new Uint8Array((miniStream.length * sectorBytes) / MINI_SECTOR_BYTES),
      next: this.#tableAt(this.#sectorOffsets(miniTable)),
      offsetOf: this.#locator(miniStream, MINI_SECTOR_BYTES),
    };

    const entries = this.#walkTree(root, (directorySectors.length * sectorBytes) / ENTRY_BYTES, entryOffset);
    for (const entry of entries) {
      if (entry.type !== ENTRY_TYPE.stream) continue;
      entry.content = this.#follow(entry.size < MINI_STREAM_CUTOFF ? miniSectors : sectors, entry.start, entry.size);
    }
    const isTangled = this.#faults.has(FAULTS.loop) || this.#faults.has(FAULTS.entries);
    return { tables: tables.concat(miniTable), directory, entries, fault: [...this.#faults][0] ?? null, isTangled };
  }

  /** The offsets of the allocation table's sectors. One that is missing counts as a fault only when it is needed. */
  #findTable(claimed: Uint8Array, tables: Extent[]): number[] {
    const { sectorBytes, tableSectors, indexStart } = this.header;
    const claim = (sector: number): number => {
      if (claimed[sector] !== 0) return BEYOND;
      claimed[sector] = 1;
      const start = (sector + 1) * sectorBytes;
      tables.push({ start, end: Math.min(start + sectorBytes, this.file.length) });
      return start;
    };

    const offsets: number[] = [];
    const wanted = Math.min(tableSectors, claimed.length);
    let position: number = HEADER_INDEX.offset;
    let end = HEADER_BYTES;
    let nextIndex = indexStart;
    while (offsets.length < wanted) {
      if (position === end) {
        position = claim(nextIndex);
        end = position + sectorBytes - 4;
        if (end + 4 > this.file.length) break;
        nextIndex = this.file.readInt32LE(end);
      }
      offsets.push(claim(this.file.readInt32LE(position)));
      position += 4;
    }
    return offsets;
  }

  /** Beyond the file, a table's links lead beyond the file too. */
  #tableAt(sectorOffsets: number[]): (unit: number) => number {
    const view = this.#view;
    const lastLink = view.byteLength - 4;
    const linkOffset = this.#locator(sectorOffsets, 4);
    return (unit) => {
      const offset = linkOffset(unit);
      return offset <= lastLink ? view.getInt32(offset, true) : BEYOND;
    };
  }

  /** Finds the nth record of a fixed size in a series of sectors. */
  #locator(sectorOffsets: number[], recordBytes: number): (index: number) => number {
    const perSector = this.header.sectorBytes / recordBytes;
    const shift = Math.log2(perSector) | 0;
    return (index) => (sectorOffsets[index >>> shift] ?? BEYOND) + (index & (perSector - 1)) * recordBytes;
  }

  #sectorOffsets(extents: Extent[]): number[] {
    const offsets: number[] = [];
    for (const { start, end } of extents) {
      for (let offset = start; offset < end; offset += this.header.sectorBytes) offsets.push(offset);
    }
    return offsets;
  }

  /** Without a size, to the end of the chain. */
  #follow(space: Space, first: number, size?: number): Chain {
    let extents: Extent[] = [];
    let last: Extent | undefined;
    let unit = first;
    for (let left = size ?? BEYOND; left > 0; left -= space.unitBytes) {
      if (size === undefined && (unit === END_OF_CHAIN || unit === NONE)) break;
      if (unit < 0) return this.#broken(extents, FAULTS.chain);
      if (unit >= space.claimed.length) return this.#broken(extents, FAULTS.cut);
      if (space.claimed[unit]) return this.#broken(extents, FAULTS.loop);
      space.claimed[unit] = 1;

      const start = space.offsetOf(unit);
      const wantedEnd = start + Math.min(left, space.unitBytes);
      const end = Math.max(start, Math.min(wantedEnd, this.file.length));
      if (last?.end === start) last.end = end;
      else {
        last = { start, end };
        // Most chains are one run, and a first push would reserve room for many.
        if (extents.length === 0) extents = [last];
        else extents.push(last);
      }
      if (end < wantedEnd && size !== undefined) return this.#broken(extents, FAULTS.cut);
      unit = space.next(unit);
    }
    if (size && unit >= 0 && space.claimed[unit]) this.#faults.add(FAULTS.loop);
    return { extents, whole: true };
  }

  #broken(extents: Extent[], fault: string): Chain {
    this.#faults.add(fault);
    return { extents, whole: false };
  }

  #entryAt(offset: number, parent: PlacedEntry | null): PlacedEntry | null {
    if (offset + ENTRY_BYTES > this.file.length) return null;
    const { name, type, left, right, child, start, size } = parseEntry(this.#view, offset);
    return { name, type, left, right, child, start, size, offset, parent, content: null };
  }

  /** Only what the tree reaches is read: free slots may hold anything. */
  #walkTree(root: PlacedEntry, slots: number, entryOffset: (index: number) => number): PlacedEntry[] {
    const entries = [root];
    const seen = new Uint8Array(slots).fill(1, 0, 1);
    const visit = (index: number, parent: PlacedEntry): void => {
      if (index === NONE) return;
      if (seen[index] || entries.length >= MOST_ENTRIES) {
        this.#faults.add(seen[index] ? FAULTS.directoryLoop : FAULTS.entries);
        return;
      }
      seen[index] = 1;
      const entry = this.#entryAt(entryOffset(index), parent);
      if (entry?.type === ENTRY_TYPE.storage || entry?.type === ENTRY_TYPE.stream) entries.push(entry);
      else this.#faults.add(entry || this.file.length % this.header.sectorBytes === 0 ? FAULTS.directory : FAULTS.cut);
    };
    for (const entry of entries) {
      if (entry.type !== ENTRY_TYPE.stream) visit(entry.child, entry);
      if (!entry.parent) continue;
      visit(entry.left, entry.parent);
      visit(entry.right, entry.parent);
    }
    return entries;
  }
}

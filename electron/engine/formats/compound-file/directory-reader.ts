import type { Content } from '../../bytes/content.ts';
import {
  type DirectoryEntry,
  ENTRY_BYTES,
  HEADER_BYTES,
  HEADER_INDEX,
  type Header,
  MINI_SECTOR_BYTES,
  MINI_STREAM_CUTOFF,
  NONE,
  parseEntry,
  parseHeader,
  viewOf,
} from './structures.ts';

const MOST_TOP_ENTRIES = 4096;

/** Reads single directory entries of a compound file of any size, fetching only the sectors that lead to them. */
export class DirectoryReader {
  readonly #sectors = new Map<number, Buffer>();
  readonly #chain: number[];
  readonly #chained: Set<number>;

  static async open(content: Content): Promise<DirectoryReader | null> {
    const start = await content.read(0, HEADER_BYTES);
    const header = parseHeader(start);
    return header && new DirectoryReader(content, header, start);
  }

  private constructor(
    private readonly content: Content,
    private readonly header: Header,
    start: Buffer,
  ) {
    this.#sectors.set(-1, start);
    this.#chain = [header.directoryStart];
    this.#chained = new Set(this.#chain);
  }

  /** Null when the entry cannot be reached. */
  async entry(index: number): Promise<DirectoryEntry | null> {
    const perSector = this.header.sectorBytes / ENTRY_BYTES;
    const place = Math.floor(index / perSector);
    while (this.#chain.length <= place) {
      const next = await this.#after(this.#chain.at(-1) ?? -1);
      if (next < 0 || this.#chained.has(next)) return null;
      this.#chain.push(next);
      this.#chained.add(next);
    }
    const sector = await this.#sector(this.#chain[place] ?? -1);
    const offset = (index % perSector) * ENTRY_BYTES;
    return sector && offset + ENTRY_BYTES <= sector.length ? parseEntry(viewOf(sector), offset) : null;
  }

  /** The entries directly below the root, as far as they can be reached. */
  async *topLevel(): AsyncGenerator<DirectoryEntry> {
    const indexes = new Set([(await this.entry(0))?.child ?? NONE]);
    for (const index of indexes) {
      const entry = index > 0 && indexes.size <= MOST_TOP_ENTRIES ? await this.entry(index) : null;
      if (!entry) continue;
      indexes.add(entry.left).add(entry.right);
      yield entry;
    }
  }

  /** The first 64 bytes of a stream, or fewer. */
  async startOf({ start, size }: DirectoryEntry): Promise<Buffer> {
    const { sectorBytes } = this.header;
    let [sector, offset] = [start, 0];
    if (size < MINI_STREAM_CUTOFF) {
      // Small streams lie within the root's own.
      sector = (await this.entry(0))?.start ?? NONE;
      offset = start < 0 || start * MINI_SECTOR_BYTES > this.content.size ? 0 : start * MINI_SECTOR_BYTES;
      for (; offset >= sectorBytes && sector >= 0; offset -= sectorBytes) sector = await this.#after(sector);
    }
    const bytes = (await this.#sector(sector)) ?? Buffer.alloc(0);
    return bytes.subarray(offset, offset + Math.min(size, MINI_SECTOR_BYTES));
  }

  async #after(sector: number): Promise<number> {
    if (sector < 0 || sector * this.header.sectorBytes > this.content.size) return -1;
    const perSector = this.header.sectorBytes / 4;
    return linkIn(await this.#sector(await this.#tableSector(Math.floor(sector / perSector))), sector % perSector);
  }

  async #tableSector(place: number): Promise<number> {
    if (place < HEADER_INDEX.length) return linkIn(this.#sectors.get(-1), HEADER_INDEX.offset / 4 + place);
    const perSector = this.header.sectorBytes / 4 - 1;
    let index = await this.#sector(this.header.indexStart);
    let left = place - HEADER_INDEX.length;
    for (; index && left >= perSector; left -= perSector) index = await this.#sector(linkIn(index, perSector));
    return linkIn(index, left);
  }

  async #sector(number: number): Promise<Buffer | undefined> {
    const { sectorBytes } = this.header;
    const position = (number + 1) * sectorBytes;
    if (number < 0 || position >= this.content.size) return undefined;
    const sector = this.#sectors.get(number) ?? (await this.content.read(position, sectorBytes));
    this.#sectors.set(number, sector);
    return sector;
  }
}

function linkIn(sector: Buffer | undefined, index: number): number {
  return sector && index * 4 + 4 <= sector.length ? sector.readInt32LE(index * 4) : -1;
}

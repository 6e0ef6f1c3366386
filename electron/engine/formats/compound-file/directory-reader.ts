import type { Content } from '../../bytes/content.ts';
import {
  type DirectoryEntry,
  ENTRY_BYTES,
  HEADER_BYTES,
  HEADER_INDEX,
  type Header,
  parseEntry,
  parseHeader,
  viewOf,
} from './structures.ts';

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

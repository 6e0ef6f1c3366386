import type { Content } from '../../bytes/content.ts';
import { Recent } from '../../recent.ts';
import { causeOf, Damage } from '../mapi/damage.ts';
import { checksum } from '../mapi/item.ts';
import { type Reference, referenceAt, type Variant, wordAt } from './header.ts';

const CACHED_BYTES = 256 * 1024;
const DEEPEST_LEVEL = 8;
const DAMAGED = 'its index is damaged';

export const CUT_SHORT = 'the file is cut short';

interface Page {
  level: number;
  keys: number[];
  entries: Buffer[];
  checksumHolds: boolean;
}

/** What the page above says of a page: it is one level lower, and its keys lie from `from` up to `to`. */
interface Bounds {
  level?: number;
  from: number;
  to: number;
}

/** One of a PST's two indexes, of nodes and of blocks. It stays in the file but for a few recent pages. */
export class BTree {
  readonly #pages: Recent<Page>;

  constructor(
    private readonly content: Content,
    private readonly variant: Variant,
    private readonly root: Reference,
    private readonly keyOf: (entry: Buffer) => number,
  ) {
    this.#pages = new Recent(CACHED_BYTES / variant.pageBytes);
  }

  async find(key: number): Promise<Buffer | undefined> {
    for (let page = await this.#page(this.root); ; ) {
      const index = page.keys.findLastIndex((each) => each <= key);
      const entry = page.entries[index];
      if (!entry || page.level === 0) return page.keys[index] === key ? entry : undefined;
      page = await this.#page(this.#childOf(entry), page.level - 1);
    }
  }

  /** Every entry in order. For a page that is damaged it gives the cause, and goes on. */
  entries(): AsyncGenerator<Buffer | { offset: number; cause: string }> {
    return this.#walk(this.root, { from: 0, to: Number.POSITIVE_INFINITY });
  }

  // The keys of different pages never overlap, so a page that is linked twice is refused.
  async *#walk(reference: Reference, { level, from, to }: Bounds): ReturnType<BTree['entries']> {
    let page: Page;
    try {
      page = await this.#page(reference, level);
    } catch (error) {
      yield { offset: reference.offset, cause: causeOf(error) };
      return;
    }
    let isSound = page.checksumHolds;
    let lowest = from;
    for (const [index, entry] of page.entries.entries()) {
      const key = page.keys[index] ?? 0;
      if (key < lowest || key >= to) {
        isSound = false;
        continue;
      }
      if (page.level === 0) {
        lowest = key + 1;
        yield entry;
      } else {
        lowest = Math.min(to, Math.max(key + 1, page.keys[index + 1] ?? to));
        yield* this.#walk(this.#childOf(entry), { level: page.level - 1, from: key, to: lowest });
      }
    }
    if (!isSound) yield { offset: reference.offset, cause: DAMAGED };
  }

  #childOf(entry: Buffer): Reference {
    return referenceAt(entry, this.variant.wordBytes, this.variant);
  }

  async #page(reference: Reference, level?: number): Promise<Page> {
    const page = await this.#pages.get(reference.offset, () => this.#load(reference));
    if (page.level !== (level ?? page.level)) throw new Damage(DAMAGED);
    return page;
  }

  async #load({ id, offset }: Reference): Promise<Page> {
    const variant = this.variant;
    const { page, pageBytes, wordBytes, isLarge } = variant;
    if (offset + pageBytes > this.content.size) throw new Damage(CUT_SHORT);
    const bytes = await this.content.read(offset, pageBytes);
    const count = bytes.readUIntLE(page.count, isLarge ? 2 : 1);
    const entryBytes = bytes.readUInt8(page.entryBytes);
    const level = bytes.readUInt8(page.level);
    const fits = entryBytes >= 3 * wordBytes && count * entryBytes <= page.count && level <= DEEPEST_LEVEL;
    if (!fits || wordAt(bytes, page.id, variant) !== id) throw new Damage(DAMAGED);

    const entries = recordsOf(bytes.subarray(0, count * entryBytes), entryBytes);
    const checksumHolds = isLarge || checksum(bytes.subarray(0, page.trailer)) === bytes.readUInt32LE(page.checksum);
    return { level, entries, keys: entries.map(this.keyOf), checksumHolds };
  }
}

/** Bytes left over at the end are padding. */
export function recordsOf(bytes: Buffer, recordBytes: number): Buffer[] {
  const length = Math.floor(bytes.length / recordBytes);
  return Array.from({ length }, (_, index) => bytes.subarray(index * recordBytes, (index + 1) * recordBytes));
}
